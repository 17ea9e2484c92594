"""The judgement itself: trend first, then shape, and "undetermined" when neither is shown."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from bathtub.model.words import Basis, Phase, Trend
from bathtub.stats.chi_square import ChiSquare, calibrated_test
from bathtub.stats.lifetimes import Lifetimes
from bathtub.stats.rate_change import Gaps, RateChange, read_rate_change, relative_rates
from bathtub.stats.segments import Flags, Floats, Ints
from bathtub.stats.weibull_fit import WeibullFit, fit_weibull
from bathtub.stats.weibull_shape import WeibullShape, corrected_shape

LEAST_INTERVALS = 5
# Below the interval's 5 %, since the trend tests spend part of the allowance for false alarms.
_SHAPE_LEVEL = 0.033
_FLAT_BETAS = (0.55, 1.65)
_FLAT_BETAS_FROM_DATES = (0.5, 1.75)  # dates hide the short gaps, which say most about β
_LEAST_BETA = 0.2
_CLOCKWORK_BETA = 30  # no machine wears so evenly
_LONG_SILENCE = 1e-4  # the chance of so long an open interval

Words = NDArray[np.object_]


@dataclass(frozen=True)
class Phases:
    """One value per sample. Words are None, and numbers NaN, where there is too little to go on."""

    phase: Words
    basis: Words
    trend: Words
    change: RateChange
    fell_silent: Flags  # the failures have all but stopped, so there is no shape to read
    clockwork: Flags  # the intervals are all alike
    lifetimes: Lifetimes  # the evidence: from `first` on, and at today's rate
    intervals: Ints  # the failures in it
    fit: WeibullFit
    shape: WeibullShape
    chi_square: ChiSquare

    @property
    def trend_p(self) -> Floats:
        return self.change.p_value

    @property
    def first(self) -> Ints:
        """The first row of the evidence, within each sample."""
        return self.change.first


def read_phases(lifetimes: Lifetimes, level: float = 1.0) -> Phases:
    """Judges each sample, whose rows are in time order. `level` scales every false-alarm level."""
    blur = np.where(lifetimes.failed, lifetimes.upper - lifetimes.lower, 0)
    gaps = Gaps(lifetimes.segments, lifetimes.midpoint - lifetimes.entry, lifetimes.failed, blur)
    enough = lifetimes.failures >= LEAST_INTERVALS
    change, fell_silent = _with_silences(gaps, read_rate_change(gaps, level), enough)
    evidence = _evidence(lifetimes, gaps, change)
    intervals = evidence.failures

    fit = fit_weibull(evidence, _LEAST_BETA)
    clockwork = enough & ~fell_silent & ~(fit.beta < _CLOCKWORK_BETA)
    fit = replace(fit, beta=np.where(enough & ~clockwork, fit.beta, np.nan))
    shape = corrected_shape(fit, intervals)

    trending = (change.direction != 0) & ~fell_silent
    readable = enough & (change.direction == 0) & (intervals >= LEAST_INTERVALS)
    departs = readable & (shape.p_value < _SHAPE_LEVEL * level)
    from_dates = 2 * evidence.segments.count(evidence.exact) < intervals
    least, most = np.where(from_dates[:, None], _FLAT_BETAS_FROM_DATES, _FLAT_BETAS).T
    narrow = (shape.lower >= least) & (shape.upper <= most)
    flat = readable & narrow & (shape.lower <= 1) & (shape.upper >= 1)
    rises = np.where(trending, change.direction > 0, shape.lower > 1)
    falls = np.where(trending, change.direction < 0, shape.upper < 1)
    phase = choose_words(
        (~enough, Phase.INSUFFICIENT_DATA),
        ((trending | departs) & rises, Phase.WEAR_OUT),
        ((trending | departs) & falls, Phase.INFANT_MORTALITY),
        (flat, Phase.USEFUL_LIFE),
        (enough, Phase.UNDETERMINED),
    )
    basis = choose_words((trending, Basis.TREND), (flat | (departs & (rises | falls)), Basis.SHAPE))
    trend = choose_words(
        (change.direction > 0, Trend.DETERIORATING),
        (change.direction < 0, Trend.IMPROVING),
        (enough, Trend.STEADY),
    )
    chi_square = calibrated_test(evidence, fit.beta, fit.eta)
    return Phases(
        phase,
        basis,
        trend,
        change,
        fell_silent,
        clockwork,
        evidence,
        intervals.astype(np.int64),
        fit,
        shape,
        chi_square,
    )


def choose_words(*cases: tuple[Flags, str]) -> Words:
    """The word of the first case that holds, or None."""
    words = np.full(len(cases[0][0]), None, dtype=object)
    for holds, word in reversed(cases):
        words[holds] = str(word)
    return words


def _with_silences(gaps: Gaps, change: RateChange, enough: Flags) -> tuple[RateChange, Flags]:
    """Turns a steady stretch with hardly a failure in it into a fall of the rate.

    Ranks see one long silence as just one long gap, and a fit would take it for a shape below 1.
    """
    segments = gaps.segments
    current = segments.positions >= segments.spread(change.first)
    ended = current & gaps.failed
    failures, silence = segments.sum(ended), segments.last(gaps.exposure)
    lived = segments.sum(gaps.exposure * current) - silence
    with np.errstate(all="ignore"):
        chance = (1 + silence / lived) ** -failures
        steady = enough & (change.direction == 0)
        sparse = steady & (change.settled < 0) & (failures < LEAST_INTERVALS)
        silent = (
            steady & ~sparse & (chance < _LONG_SILENCE) & (silence > 2 * segments.max(gaps.exposure * ended))
        )
        fell = sparse | silent
        return RateChange(
            direction=np.where(fell, -1, change.direction),
            p_value=np.where(silent, chance, np.where(sparse, np.nan, change.p_value)),
            first=np.where(sparse, 0, change.first),
            settled=np.where(fell, 0, change.settled),
            rate_before=np.where(silent, failures / lived, change.rate_before),
            rate_now=np.where(silent, 0.5 / silence, change.rate_now),
            step=np.where(silent, segments.sizes - 1, np.where(sparse, change.first, change.step)),
        ), fell


def _evidence(lifetimes: Lifetimes, gaps: Gaps, change: RateChange) -> Lifetimes:
    """The stretch that stands for today, with any trend taken out by scaling each interval to today's rate."""
    if change.first.any():
        lifetimes = lifetimes.where(lifetimes.segments.positions >= lifetimes.segments.spread(change.first))
        gaps = gaps.rows_from(np.arange(len(change.first)), change.first)
    if not change.direction.any():
        return lifetimes
    scale = relative_rates(gaps, change)
    return Lifetimes(
        lifetimes.segments, lifetimes.entry * scale, lifetimes.lower * scale, lifetimes.upper * scale
    )
