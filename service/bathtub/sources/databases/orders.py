"""Fetched rows as work orders, each one that cannot count marked with the reason."""

from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from bathtub.model.findings import Finding
from bathtub.model.orders import FINDING, OrderKind, order_frame
from bathtub.model.settings.database_source import DatabaseSource
from bathtub.sources.databases.fetching import Fetched, categorical, release_memory, texts
from bathtub.sources.databases.kinds import Kinds

_SECONDS_IN = {"seconds": 1, "minutes": 60, "hours": 3600, "days": 86_400}
_ROWS_AT_ONCE = 1_000_000  # when comparing order ids, which takes far more memory than holding them
_LONGEST_DETAIL = 100
_MIXER = np.uint64(0x9E3779B97F4A7C15)  # 2**64 over the golden ratio, which spreads small numbers evenly


def orders_of(
    fetched: Fetched,
    asset: NDArray[np.int32],
    work_type: pd.Categorical | None,
    kinds: Kinds,
    source: DatabaseSource,
) -> pd.DataFrame:
    """Takes the columns out of `fetched`, so that none is held twice."""
    started = fetched.pop("started_at").to_numpy()
    unreadable = categorical(fetched.pop("unreadable"))
    release_memory()
    reasons = {
        Finding.CANCELLED: _flags(fetched, "status"),
        Finding.CHILD_TASK: _flags(fetched, "is_task"),
        Finding.NO_ASSET: asset < 0,
        Finding.UNREADABLE_DATE: unreadable.codes >= 0,
        Finding.NO_DATE: np.isnat(started),
        Finding.UNKNOWN_TYPE: kinds.is_unknown,
    }
    reason = np.full(len(asset), -1, np.int8)
    for finding, applies in reversed(reasons.items()):  # the first that applies is the one that stays
        reason[applies] = _code(finding)
    if "order_id" in fetched:
        _mark_repeats_and_children(reason, fetched, asset, kinds.kind, started)

    columns: dict[str, Any] = {"asset": asset, "kind": kinds.kind, "started_at": started}
    if work_type is not None:
        columns["work_type"] = work_type
    for role, convert in (
        ("ended_at", pa.ChunkedArray.to_numpy),
        ("cost", pa.ChunkedArray.to_numpy),
        ("order_id", texts),
        ("description", texts),
        ("failure_mode", categorical),
    ):
        if role in fetched:
            columns[role] = convert(fetched.pop(role))
            release_memory()
    if "duration" in fetched:
        seconds = fetched.pop("duration").to_numpy() * _SECONDS_IN[source.duration_unit]
        lasted = np.where(np.abs(seconds) < 1e10, seconds.round(), np.nan).astype("timedelta64[s]")
        ended = columns.get("ended_at", started + lasted)
        columns["ended_at"] = np.where(np.isnat(ended), started + lasted, ended)
    set_aside = pd.Categorical.from_codes(reason, dtype=FINDING)
    return order_frame(**columns, set_aside=set_aside, detail=_details(reason, unreadable, work_type))


def _code(finding: Finding) -> int:
    return list(Finding).index(finding)


def _flags(fetched: Fetched, role: str) -> NDArray[np.bool_] | slice:
    return fetched.pop(role).to_numpy() if role in fetched else slice(0)


def _details(
    reason: NDArray[np.int8], unreadable: pd.Categorical, work_type: pd.Categorical | None
) -> pd.Categorical:
    """What stood in the place of a date or of a known type."""
    codes = np.full(len(reason), -1, np.int32)
    known: dict[str, int] = {}
    for finding, seen in ((Finding.UNREADABLE_DATE, unreadable), (Finding.UNKNOWN_TYPE, work_type)):
        rows = np.flatnonzero(reason == _code(finding))
        if seen is not None and len(rows):
            places = [known.setdefault(text[:_LONGEST_DETAIL], len(known)) for text in seen.categories]
            codes[rows] = np.array([*places, -1])[seen.codes[rows]]
    return pd.Categorical.from_codes(codes, pd.Index(list(known), dtype="str"))


def _mark_repeats_and_children(
    reason: NDArray[np.int8],
    fetched: Fetched,
    asset: NDArray[np.int32],
    kind: NDArray[np.int8],
    started: NDArray[np.datetime64],
) -> None:
    """Both are judged within an asset: an order that covers two machines is a failure of each.

    Of an order's rows the earliest counts. A child is part of its parent's failure only if the parent is one.
    """
    suspects = (reason < 0) & _may_be_related(fetched, asset)
    groups = -(-int(suspects.sum()) // _ROWS_AT_ONCE)
    for group in range(groups):
        chosen = suspects & (asset % groups == group)
        rows, ids = np.flatnonzero(chosen), fetched["order_id"].filter(chosen)
        parents = fetched["parent_order_id"].filter(chosen) if "parent_order_id" in fetched else None
        encoded = ids.combine_chunks().dictionary_encode()
        number = encoded.indices.fill_null(-1).to_numpy()
        key = asset[rows].astype(np.int64) * (len(rows) + 1) + number

        by_start = np.argsort(started[rows], kind="stable")
        is_repeat = pd.Index((key * len(OrderKind) + kind[rows])[by_start]).duplicated() & (
            number[by_start] >= 0
        )
        reason[rows[by_start[is_repeat]]] = _code(Finding.REPEATED_ROW)
        if parents is not None:
            parent = pc.index_in(parents, encoded.dictionary).fill_null(-1).to_numpy()
            failures = key[(kind[rows] == OrderKind.CORRECTIVE) & (number >= 0)]
            is_child = (parent >= 0) & (parent != number) & pd.Index(key - number + parent).isin(failures)
            reason[rows[is_child]] = _code(Finding.CHILD_TASK)


def _may_be_related(fetched: Fetched, asset: NDArray[np.int32]) -> NDArray[np.bool_]:
    """Every repeated row, child and parent, and few others. Numbers compare far faster than text."""
    ids = fetched["order_id"]
    own = _fingerprints(ids, asset)
    ranked = np.sort(own)
    wanted = ranked[1:][ranked[1:] == ranked[:-1]]
    del ranked
    has_parent = np.zeros(len(asset), bool)
    if "parent_order_id" in fetched:
        parents = fetched["parent_order_id"]
        has_parent = parents.is_valid().to_numpy()
        wanted = np.append(wanted, _fingerprints(parents.drop_null(), asset[has_parent]))
    if not len(wanted):
        return has_parent
    is_wanted: NDArray[np.bool_] = pd.Index(own).isin(wanted) & ids.is_valid().to_numpy()
    return has_parent | is_wanted


def _fingerprints(ids: pa.ChunkedArray, asset: NDArray[np.int32]) -> NDArray[np.uint64]:
    """The last eight bytes of each id, mixed with its asset."""
    prints, done = asset.astype(np.uint64), 0
    prints *= _MIXER
    for chunk in ids.chunks:
        padded = pc.ascii_lpad(chunk.fill_null(""), 8).cast(pa.large_binary())
        tails = pc.binary_slice(padded, -8, 1 << 30).cast(pa.binary(8)).view(pa.uint64())
        prints[done : done + len(chunk)] += tails.to_numpy()
        done += len(chunk)
    return prints
