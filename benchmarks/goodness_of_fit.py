"""How often each goodness-of-fit test rejects at 5 %: when the distribution is right, and when it is wrong.

python benchmarks/goodness_of_fit.py [TRIALS]
"""

import sys
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import stats

from bathtub.stats.life import LifeData, fit, goodness_of_fit
from bathtub.stats.life.distances import TESTS

LEVEL = 0.05


def complete(lives, random):
    return LifeData(lives)


def stopped_at_the_20th_failure(lives, random):
    return LifeData(np.sort(lives)[:20]).stopped(len(lives))


def stopped_at_a_time(lives, random):
    return LifeData(lives[lives <= 80]).stopped(len(lives), at=80)


def suspended_at_random(lives, random):
    stops = random.uniform(0, 200, len(lives))
    return LifeData(np.minimum(lives, stops), lives <= stops)


def inspected_every_20_hours(lives, random):
    seen, failed = np.minimum(lives // 20 * 20, 160), lives < 160
    return LifeData(seen + 20 * failed, failed, after=seen)


@dataclass(frozen=True)
class Case:
    fitted: str
    truth: str
    units: int
    observe: Callable = complete

    def __str__(self):
        return f"{self.fitted} | {self.truth} | {self.units}, {self.observe.__name__.replace('_', ' ')}"


# Drawn with SciPy, so that a fault in our own distributions could not cancel out.
TRUTHS = {
    "weibull": stats.weibull_min(1.5, scale=100),
    "weibayes": stats.weibull_min(1.5, scale=100),
    "weibull3": stats.weibull_min(2.5, loc=30, scale=80),
    "exponential": stats.expon(scale=100),
    "exponential2": stats.expon(loc=30, scale=70),
    "lognormal": stats.lognorm(0.7, scale=80),
    "normal": stats.norm(100, 15),
}
RIGHT = (
    Case("weibull", "weibull", 16),
    Case("weibull", "weibull", 50),
    Case("weibull", "weibull", 60, stopped_at_the_20th_failure),
    Case("weibull", "weibull", 60, stopped_at_a_time),
    Case("weibull", "weibull", 60, suspended_at_random),
    Case("weibull", "weibull", 100, inspected_every_20_hours),
    Case("weibull3", "weibull3", 50),
    Case("weibayes", "weibayes", 60, stopped_at_a_time),
    Case("exponential", "exponential", 60, suspended_at_random),
    Case("exponential2", "exponential2", 50),
    Case("lognormal", "lognormal", 60, suspended_at_random),
    Case("normal", "normal", 60, stopped_at_the_20th_failure),
)
WRONG = (
    Case("weibull", "lognormal", 50),
    Case("exponential", "weibull", 60, suspended_at_random),
)


def samples(case, trials):
    random = np.random.default_rng(2025)
    for _ in range(trials):
        yield case.observe(TRUTHS[case.truth].rvs(case.units, random_state=random), random)


def p_values(case, trials, simulations=199):
    """For each test, its p-value on every sample that it could judge."""
    beta = 1.5 if case.fitted == "weibayes" else None
    results = [
        goodness_of_fit(data, case.fitted, beta=beta, simulations=simulations, seed=seed).tests
        for seed, data in enumerate(samples(case, trials))
    ]
    return {name: np.array([tests[name].p_value for tests in results if name in tests]) for name in TESTS}


def textbook_rejections(case, trials):
    """Kolmogorov-Smirnov by the table for known parameters, on complete samples."""
    rejected = [
        stats.kstest(data.times, fit(data, case.fitted).distribution.cdf).pvalue <= LEVEL
        for data in samples(case, trials)
    ]
    return np.mean(rejected)


def main(trials):
    print(
        "| fitted | truth | units | samples | " + " | ".join(TESTS) + " |\n" + "|---" * (4 + len(TESTS)) + "|"
    )
    for case in RIGHT + WRONG:
        # The search for a threshold costs some fifty fits.
        results = p_values(case, trials // 4 if case.fitted == "weibull3" else trials)
        shares = (f"{np.mean(p <= LEVEL) * 100:.1f}" for p in results.values())
        print(f"| {case} | {len(results[TESTS[0]]):,} | {' | '.join(shares)} |", flush=True)
    print(f"\nBy the textbook table, {WRONG[0]}: {textbook_rejections(WRONG[0], trials) * 100:.1f}")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 1000)
