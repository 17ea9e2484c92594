"""One query for one kind of record, with its rows turned into compact columns as they arrive."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import reduce
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
from sqlalchemy import ColumnElement, Connection, select

from bathtub.sources.databases.connecting import chunks
from bathtub.sources.databases.layout import Found
from bathtub.sources.databases.moments import MomentReader
from bathtub.sources.databases.own_query import after_with
from bathtub.sources.databases.values import (
    YES,
    column_of,
    is_any_of,
    joined,
    numbers_of,
    side_by_side,
    text_of,
    without_leading_zeros,
)

# Columns by role. Those of _REPEATING are dictionaries, a status is whether it is one of those looked for,
# and "unreadable" has the text of each start that is no date.
Fetched = dict[str, pa.ChunkedArray]

_MOMENTS = ("started_at", "ended_at", "installed_at", "retired_at")
_KEYS = ("asset_id", "parent_id", "order_id", "parent_order_id")
_REPEATING = ("asset_id", "work_type", "work_class", "failure_mode", "unreadable")
_CHUNKS_IN_A_BLOCK = 25
_WORTH_RELEASING = 20_000_000  # bytes


@dataclass(frozen=True)
class Fetcher:
    connection: Connection
    moments: MomentReader
    pads_ids_with_zeros: bool

    def fetch(
        self,
        found: Found,
        where: ColumnElement[bool] | None = None,
        statuses: Sequence[str] = (),
        count: Callable[[int], None] | None = None,
    ) -> Fetched:
        """`count` hears how many rows have arrived, now and then."""
        columns = list({column.key: column for role in found.columns.values() for column in role}.values())
        statement = select(*columns).distinct() if found.distinct else select(*columns)
        statement = statement if where is None else statement.where(where)
        blocks: dict[str, list[pa.Array]] = defaultdict(list)
        pieces: dict[str, list[pa.Array]] = defaultdict(list)

        def add(rows: Sequence[Sequence[Any]]) -> None:
            raw = {
                column.key: column_of([row[place] for row in rows]) for place, column in enumerate(columns)
            }
            for role, parts in found.columns.items():
                for name, piece in self._converted(role, [raw[part.key] for part in parts], statuses):
                    pieces[name].append(piece)

        def close_block() -> None:
            for name in list(pieces):
                block = pa.concat_arrays(pieces.pop(name))
                blocks[name].append(block.dictionary_encode() if name in _REPEATING else block)

        arrived = 0
        for number, rows in enumerate(chunks(self.connection, after_with(found.with_clause, statement)), 1):
            add(rows)
            arrived += len(rows)
            if number % _CHUNKS_IN_A_BLOCK == 0:
                close_block()
            if count and number % 10 == 0:
                count(arrived)
        if not arrived:
            add([])
        close_block()
        return {name: pa.chunked_array(blocks.pop(name)) for name in list(blocks)}

    def _converted(
        self, role: str, parts: list[pa.Array], statuses: Sequence[str]
    ) -> Iterator[tuple[str, pa.Array]]:
        if role in _MOMENTS:
            moments, unreadable = self.moments.read(parts)
            yield role, pa.array(moments)
            if role == "started_at":
                yield "unreadable", unreadable
        elif role in ("cost", "duration"):
            numbers = np.array([numbers_of(part) for part in parts])
            yield role, pa.array(np.where(np.isnan(numbers).all(axis=0), np.nan, np.nansum(numbers, axis=0)))
        elif role in ("status", "is_task"):
            wanted = statuses if role == "status" else YES
            yield role, pa.array(reduce(np.logical_or, (is_any_of(text_of(part), wanted) for part in parts)))
        else:
            cells = [text_of(part) for part in parts]
            if role in _KEYS and self.pads_ids_with_zeros:
                cells[-1] = without_leading_zeros(cells[-1])
            text = joined(cells) if role in _KEYS else side_by_side(cells)
            yield role, text if role in _REPEATING else text.cast(pa.large_string())  # as pandas holds text


def categorical(column: pa.ChunkedArray) -> pd.Categorical:
    whole = column.unify_dictionaries()
    labels = pd.Index(pd.array(whole.chunk(0).dictionary, dtype="str"))
    small = np.min_scalar_type(-len(labels) - 1)
    codes = np.concatenate([chunk.indices.fill_null(-1).to_numpy().astype(small) for chunk in whole.chunks])
    return pd.Categorical.from_codes(codes, labels, validate=False)


def release_memory() -> None:
    """Arrow keeps what it has freed for its own later use, where NumPy cannot have it."""
    pool = pa.default_memory_pool()
    if pool.bytes_allocated() > _WORTH_RELEASING:
        pool.release_unused()


def texts(column: pa.ChunkedArray) -> "pd.Series[str]":
    return pd.Series(pd.array(column.cast(pa.large_string()), dtype="str"))
