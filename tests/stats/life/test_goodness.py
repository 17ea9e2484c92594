import numpy as np
import pytest
from pytest import approx
from scipy import integrate, stats

from bathtub.stats.life import LifeData, fit, goodness_of_fit, kaplan_meier
from benchmarks.goodness_of_fit import LEVEL, RIGHT, WRONG, p_values, textbook_rejections
from tests.support.life_samples import BASE, INSPECTED, MIXED, sample

TIMES = stats.lognorm(0.7).rvs(40, random_state=2)


def statistics(data, name="weibull"):
    return {
        test: outcome.statistic for test, outcome in goodness_of_fit(data, name, simulations=39).tests.items()
    }


def test_a_complete_sample_gets_the_textbook_statistics():
    cdf = fit(LifeData(TIMES), "normal").distribution.cdf
    u, odd = np.sort(cdf(TIMES)), np.arange(1, 80, 2)
    assert statistics(LifeData(TIMES), "normal") == approx(
        {
            "anderson_darling": -40 - np.mean(odd * (np.log(u) + np.log(1 - u[::-1]))),
            "cramer_von_mises": stats.cramervonmises(TIMES, cdf).statistic,
            "kolmogorov_smirnov": stats.kstest(TIMES, cdf).statistic,
            "chi_square": stats.chisquare(np.histogram(u, 10, (0, 1))[0]).statistic,
            "correlation": stats.pearsonr(np.sort(TIMES), stats.norm.ppf((np.arange(40) + 0.7) / 40.4))[0],
        }
    )


def test_a_censored_sample_gets_the_integrals_over_the_ages_observed():
    data = sample([120, 340, 560, 810, 1150], [400, 900, 1600])
    steps, cdf = kaplan_meier(data), fit(data).distribution.cdf
    u = np.linspace(1e-9, cdf(1600), 400_001)
    # One unit of six is suspended at 400, and one of three at 900.
    watched = np.array([1, 5 / 6, 5 / 6 * 2 / 3])[np.searchsorted(cdf([400, 900]), u)]
    gap = np.sqrt(watched) * (1 - np.append(1, steps.value)[np.searchsorted(cdf(steps.times), u)] - u)
    found = statistics(data)
    assert found["cramer_von_mises"] == approx(8 * integrate.trapezoid(gap**2, u), rel=1e-4)
    assert found["anderson_darling"] == approx(8 * integrate.trapezoid(gap**2 / (u - u * u), u), rel=1e-4)
    assert found["kolmogorov_smirnov"] == approx(np.abs(gap).max(), rel=1e-4)


def test_inspections_get_pearsons_statistic_on_their_own_classes():
    chances = np.diff(fit(INSPECTED).distribution.cdf([0, 100, 200, 300, 400, 500, np.inf]))
    assert statistics(INSPECTED)["chi_square"] == approx(stats.chisquare([2, 5, 9, 6, 4, 7], 33 * chances)[0])


def test_a_p_value_agrees_with_the_bootstrap_in_scipy():
    times = stats.weibull_min(1.3).rvs(30, random_state=4)
    theirs = stats.goodness_of_fit(stats.expon, times, known_params={"loc": 0}, n_mc_samples=1999, rng=0)
    ours = goodness_of_fit(LifeData(times), "exponential").tests["anderson_darling"]
    assert ours.statistic == approx(theirs.statistic)
    assert ours.p_value == approx(theirs.pvalue, abs=0.04)


@pytest.mark.parametrize("case", [RIGHT[place] for place in (1, 2, 3, 4, 5, 10)], ids=str)
def test_each_test_holds_its_level(case):
    for name, p in p_values(case, 120, simulations=39).items():
        # Three standard errors. The mean catches p-values that are too high, which the rate alone cannot.
        assert np.mean(p <= LEVEL) <= 0.11, name
        assert p.mean() == approx(0.52, abs=0.085), name


def test_the_calibrated_test_sees_a_lognormal_that_the_textbook_table_misses():
    assert np.mean(p_values(WRONG[0], 100, simulations=39)["kolmogorov_smirnov"] <= LEVEL) > 0.2
    assert textbook_rejections(WRONG[0], 100) < 0.04


def test_the_same_data_get_the_same_p_values():
    assert goodness_of_fit(BASE) == goodness_of_fit(BASE)


@pytest.mark.parametrize(
    ("data", "reason"),
    [
        (sample([1, 2, 3]), "at least 4 failures"),
        (MIXED, "inspections that all units share"),
        (LifeData([1, 2, 2], [1, 1, 0], [5, 6, 7], [0, 1, 2]), "more inspections"),
    ],
)
def test_data_that_cannot_be_tested_say_why(data, reason):
    goodness = goodness_of_fit(data)
    assert not goodness.tests
    assert reason in goodness.notes[0]


def test_rounded_times_and_a_thinned_sample_are_both_mentioned():
    goodness = goodness_of_fit(LifeData(TIMES, counts=[10**6] * 40), simulations=19)
    assert "a random" in goodness.notes[0]
    assert "give them as intervals" in goodness.notes[1]
