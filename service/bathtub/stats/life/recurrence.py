"""The mean cumulative function of a group of repairable units."""

import numpy as np
from numpy.typing import ArrayLike

from bathtub.stats.life.checks import (
    LifeDataError,
    check_ages,
    column,
    flag_column,
    refuse,
    two_sided_score,
)
from bathtub.stats.life.survival import Steps
from bathtub.stats.segments import Floats, Ints, Segments


def mean_cumulative_function(
    units: ArrayLike, ages: ArrayLike, failed: ArrayLike, confidence: float = 0.95
) -> Steps:
    """The mean number of failures per unit by each age (Nelson).

    A row is a failure of the unit, or the end of its observation. The bounds use the variance of Lawless
    and Nadeau, which does not assume that units are alike, on the log scale.
    """
    score = two_sided_score(confidence)
    age = column("ages", ages)
    is_failure = flag_column("failed", failed, len(age))
    if np.shape(units) != age.shape:
        raise LifeDataError(f"units has {np.size(units)} values for {len(age)} rows.")
    check_ages(age)
    if not is_failure.any():
        raise LifeDataError("There are no failures, so the curve never leaves 0.")
    names, unit = np.unique(np.asarray(units).astype(str), return_inverse=True)
    end = np.zeros(len(names))
    np.maximum.at(end, unit, age)
    end_rows = np.bincount(unit[~is_failure], minlength=len(names))
    refuse(~is_failure & (end_rows[unit] > 1), "a unit has more than one end.")
    refuse(~is_failure & (age < end[unit]), "a unit ends before its last failure.")

    times, step, failures = np.unique(age[is_failure], return_inverse=True, return_counts=True)
    at_risk = (len(end) - np.searchsorted(np.sort(end), times)).astype(np.float64)
    value = np.cumsum(failures / at_risk)
    variance = _variance(unit[is_failure], step, at_risk, np.searchsorted(times, end, side="right"))
    known = variance > 1e-12 * value**2
    factor = np.exp(score * np.sqrt(np.where(known, variance, np.nan)) / value)

    notes = []
    if not known.all():
        notes.append("Bounds come from how the units differ, so there are none until they do.")
    if len(names) > 1 and not end_rows.all():
        notes.append(
            f"Units with no end ({(end_rows == 0).sum()} of {len(names)}) count as watched up to their last "
            "failure only. If they ran on, the curve is too high."
        )
    counts, last = failures.astype(np.float64), float(end.max())
    return Steps(times, at_risk, counts, value, value / factor, value * factor, last, tuple(notes))


def _variance(unit: Ints, step: Ints, at_risk: Floats, steps_seen: Ints) -> Floats:
    """Σ over units of (own − expected)², where a failure adds 1/n to its unit's own and 1/n² to expected.

    Running sums stand in for the table of units by steps, which a large group could not hold.
    """
    size = len(at_risk)

    def running(steps: Ints, values: Floats) -> Floats:
        return np.cumsum(np.bincount(steps, values, size + 1), dtype=np.float64)[:size]

    order = np.lexsort((step, unit))
    by_unit, step = Segments.of_owners(unit[order], len(steps_seen)), step[order]
    weight = 1 / at_risk[step]
    own, final = by_unit.cumsum(weight), by_unit.sum(weight)
    expected = running(step, weight**2)
    ended = running(steps_seen, (final - np.append(0.0, expected)[steps_seen]) ** 2)
    watched_sum = running(step, weight) - running(steps_seen, final)
    watched_squares = running(step, weight * (2 * own - weight)) - running(steps_seen, final**2)
    return ended + watched_squares - 2 * expected * watched_sum + at_risk * expected**2
