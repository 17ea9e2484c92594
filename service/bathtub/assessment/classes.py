"""One verdict and forecast for each class. Its assets share a shape and a trend, and each keeps its rate."""

import numpy as np
import pandas as pd

from bathtub.assessment.forecast import Forecast, interval_columns
from bathtub.assessment.group_verdict import GroupEvidence, group_verdicts
from bathtub.assessment.phases import LEAST_INTERVALS
from bathtub.assessment.regularity import Halves
from bathtub.model.histories import Histories
from bathtub.model.text import counted
from bathtub.model.views.outlook import COUNT_DAYS
from bathtub.model.words import Phase
from bathtub.stats.pooled_rates import Groups
from bathtub.stats.segments import Flags, Floats
from bathtub.stats.shape_grid import SHAPES, CommonShape, at_shape, common_shape
from bathtub.stats.shared_trend import SharedTrend, shared_trend, trend_sums

_TREND_LEVEL = 0.007  # for each of the whole record and its later half
_LEAST_GROWTH = np.log(1.2)  # a large class shows trends that are too slight to matter
_LEAST_SHAPE_ERROR = 0.025  # of ln β: no record is exact enough for less, however many failures it has
_SUSPECT_LEVEL, _SUSPECT_GROWTH = 0.05, np.log(2)  # too weak to call a trend, too strong to call steady
_ONE_SIDED = 1.645
_OWN_VERDICT = ["phase", "basis", "reason", "action", "beta", "beta_lower", "beta_upper", "trend", "trend_p"]


def class_shares(histories: Histories, halves: Halves, ahead: Forecast | None) -> pd.DataFrame:
    """What each asset adds to its class, as numbers alone."""
    failures, lifetimes = histories.failures, histories.intervals.lifetimes
    blocks: dict[str, Floats] = {"hours": lifetimes.segments.sum(lifetimes.midpoint)[None]}
    # The time since the last failure is left out: an asset that has quietly left would pass for a cured one.
    classed = failures.segments.spread(histories.assets["asset_class"].notna().to_numpy())
    closes_gap = classed & (failures.segments.positions > 0)
    segments, gaps = failures.segments.where(closes_gap), np.diff(failures.hours, prepend=0)[closes_gap]
    later = segments.positions >= segments.spread(segments.sizes // 2)
    blocks["trend"] = trend_sums(segments, gaps)
    blocks["later_trend"] = trend_sums(segments.where(later), gaps[later])
    blocks["shape"] = halves.whole.scale_free_log_likelihood()
    blocks["later_shape"] = halves.later.scale_free_log_likelihood()
    for days in COUNT_DAYS:
        count = ahead and ahead.counts[days]
        unknown = np.full((3, len(histories.assets)), np.nan)
        blocks[f"count{days}"] = np.array([count.mean, count.variance, count.shared]) if count else unknown
    names = [f"{name}.{row}" for name, block in blocks.items() for row in range(len(block))]
    return pd.DataFrame(np.concatenate(list(blocks.values())).T, columns=names, copy=False)


def class_verdicts(verdicts: pd.DataFrame, shares: pd.DataFrame) -> pd.DataFrame:
    classed = verdicts["asset_class"].notna().to_numpy()
    verdicts = verdicts.loc[classed, ["asset_class", "failures", "preventive_orders", *_OWN_VERDICT]]
    members, names = pd.factorize(verdicts["asset_class"], sort=True)
    groups = Groups(members.astype(np.int64), len(names))

    def block(name: str) -> Floats:
        return np.asarray(shares.filter(regex=rf"^{name}\.").to_numpy()[classed].T)

    failures = verdicts["failures"].to_numpy(dtype=np.float64)
    intervals = np.maximum(failures - 1, 0)
    telling = intervals >= 2  # an asset's first interval goes to its own rate
    whole, later = (shared_trend(block(name), groups) for name in ("trend", "later_trend"))
    direction, trend_p, settled = _read_trend(whole, later)
    enough = groups.sums((intervals - 1) * telling) >= LEAST_INTERVALS
    counts = (groups.sums(each).astype(np.int64).tolist() for each in (intervals * telling, 1.0 * telling))
    evidence = GroupEvidence(
        enough=enough,
        direction=direction,
        trend_p=trend_p,
        shape=_read_shape(np.where(settled[members], block("later_shape"), block("shape")), groups),
        departs=enough,
        may_trend=~settled & (whole.p_value < _SUSPECT_LEVEL) & (np.abs(whole.growth) > _SUSPECT_GROWTH),
        has_plan=groups.sums(verdicts["preventive_orders"].to_numpy(dtype=np.float64)) > 0,
        since=["a repair"] * len(names),
        evidence=list(map(_evidence, *counts, settled.tolist())),
    )
    all_intervals = groups.sums(intervals)
    columns: dict[str, object] = {
        "asset_class": pd.array(names, dtype="str"),
        "assets": np.bincount(members, minlength=len(names)),
        "failures": groups.sums(failures).astype(np.int64),
        **group_verdicts(evidence),
        "mtbf_hours": groups.sums(block("hours")[0]) / np.where(all_intervals > 0, all_intervals, np.nan),
    }
    for days in COUNT_DAYS:
        columns |= interval_columns(days, *_total(block(f"count{days}"), groups))
    table = pd.DataFrame(columns)

    # Where all the evidence is one asset's, the class must not disagree with it.
    alone = (
        telling & (groups.sums(1.0 * telling) == 1)[members] & (verdicts["phase"] != Phase.INSUFFICIENT_DATA)
    )
    for name in _OWN_VERDICT:
        table.loc[members[alone], name] = verdicts.loc[alone, name].to_numpy()
    return table


def _read_trend(whole: SharedTrend, later: SharedTrend) -> tuple[Floats, Floats, Flags]:
    """The direction of today's trend, its p-value, and where an earlier trend has clearly ended."""
    overall, lately = (
        np.sign(trend.growth) * ((trend.p_value < _TREND_LEVEL) & (np.abs(trend.growth) > least))
        for trend, least in ((whole, _LEAST_GROWTH), (later, _LEAST_GROWTH / 2))
    )
    at_most = overall * later.growth + _ONE_SIDED * later.error
    settled = (overall != 0) & (lately == 0) & (at_most < np.abs(whole.growth) / 2)
    p_value = np.where(settled, later.p_value, np.minimum(2 * np.minimum(whole.p_value, later.p_value), 1))
    return np.where(settled | (lately != 0), lately, overall), p_value, settled


def _read_shape(curves: Floats, groups: Groups) -> CommonShape:
    """The interval widens where the assets disagree."""
    total = groups.sums(curves)
    beta = common_shape(total).beta
    assets = groups.sums(1.0 * curves.any(axis=0))
    scatter = groups.sums(at_shape(curves, beta[groups.members], 1) ** 2) * assets / np.maximum(assets - 1, 1)
    overdispersion = np.maximum(scatter / np.maximum(-at_shape(total, beta, 2), 1e-9), 1)
    return common_shape(total, np.where(beta < 0.99 * SHAPES[-1], overdispersion, 1), _LEAST_SHAPE_ERROR)


def _total(counts: Floats, groups: Groups) -> tuple[Floats, Floats]:
    """The mean and variance of each class's failures; NaN where none of its assets has a forecast."""
    mean, variance, shared = known = np.nan_to_num(counts)
    together = groups.sums(shared) ** 2 - groups.sums(shared**2)
    return np.where(groups.sums(1.0 * known.any(axis=0)) > 0, groups.sums(mean), np.nan), groups.sums(
        variance
    ) + together


def _evidence(intervals: int, assets: int, settled: bool) -> str:
    if not assets:
        return "no asset has failed three times"
    part = "the rate has changed, so from the later half of" if settled else "from"
    return f"{part} {counted(intervals, 'interval')} of {counted(assets, 'asset')}, each at its own rate"
