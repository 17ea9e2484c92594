"""Simulated fleets whose truth is known, as a source would yield them."""

from dataclasses import dataclass
from datetime import datetime

import numpy as np
from scipy import special

from bathtub.model.orders import Extract, OrderKind, asset_frame, order_frame

END = datetime(2025, 6, 2)  # a Monday


def shift_week(start=8, end=16, days=5):
    hours = np.arange(168)
    return (hours // 24 < days) & ((hours % 24 - start) % 24 < (end - start - 1) % 24 + 1)


@dataclass(frozen=True)
class Truth:
    """Each asset's failures are a Weibull renewal process, bent in time by `rate`."""

    failures: int  # expected
    beta: float = 1.0
    mtbf_hours: float = 200.0
    rate: object = None  # relative rate, as a function of the share of the record elapsed
    second_orders: float = 0.0  # the share of failures that get another order within 45 minutes
    week: object = None  # which hours of the week the plant works
    dates_only: bool = False
    logged_to_minutes: int = 1
    silent_mtbfs: float = 0.0  # the record stops so long before the end


def simulate(truth, assets, seed=0):
    """An extract of so many assets, to be judged as of `END`."""
    random = np.random.default_rng(seed)
    n = truth.failures
    draws = int(n + 8 * np.sqrt(n) / min(truth.beta, 1) ** 1.5) + 10
    clock = np.cumsum(random.weibull(truth.beta, (assets, draws)), axis=1) / special.gamma(1 + 1 / truth.beta)
    # Each asset has exactly n failures, and its record ends somewhere in the interval after the last.
    length = clock[:, n - 1] + random.random(assets) * (clock[:, n] - clock[:, n - 1])
    if truth.beta == 1:
        length = clock[:, n]
    share = clock[:, :n] / length[:, None]
    if truth.rate is not None:
        grid = np.linspace(0, 1, 4001)
        expected = np.concatenate([[0], np.cumsum(truth.rate((grid[1:] + grid[:-1]) / 2))])
        share = np.interp(share, expected / expected[-1], grid)
    hours = ((share - 1) * length[:, None] - truth.silent_mtbfs).ravel() * truth.mtbf_hours
    asset = np.repeat(np.arange(assets), n)

    if truth.week is not None:
        open_hours = np.flatnonzero(truth.week)
        weeks, within = np.divmod(hours * len(open_hours) / 168, len(open_hours))
        hours = weeks * 168 + open_hours[within.astype(int)] + within % 1
    repeated = random.random(len(hours)) < truth.second_orders
    hours = np.concatenate([hours, hours[repeated] + random.uniform(0.02, 0.75, repeated.sum())])
    asset = np.concatenate([asset, asset[repeated]])

    minutes = hours * 60 // truth.logged_to_minutes * truth.logged_to_minutes
    started_at = np.datetime64(END) + minutes.astype("timedelta64[m]")
    if truth.dates_only:
        started_at = started_at.astype("datetime64[D]")
    return Extract(
        "simulated",
        asset_frame(asset_id=[f"A{number:05}" for number in range(assets)]),
        order_frame(
            asset=asset,
            kind=np.full(len(asset), OrderKind.CORRECTIVE),
            started_at=started_at.astype("datetime64[us]"),
        ),
    )
