"""A sheet or text file as a grid of text, before anything is known of its header."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import islice, zip_longest

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from bathtub.sources.files import limits

_ROWS_AT_ONCE = 2_000
_BLANKS = " \t\r\n\x00\x1a\xa0\u2007\u200b\u200e\u200f\u202f\u3000\ufeff"


@dataclass(frozen=True)
class Grid:
    cells: pd.DataFrame  # columns are numbered from 0 and rows from 1
    lengths: NDArray[np.int32]  # the cells that each row was written with
    sheet: str | None = None
    hidden: bool = False
    separator: str | None = None
    how: list[str] = field(default_factory=list)  # what was detected, such as the encoding
    warnings: list[str] = field(default_factory=list)


def grid_of(rows: Iterable[Sequence[str]], origin: str) -> Grid:
    """Packs the rows as they come, so that a large file is never held as Python strings."""
    rows = iter(rows)
    batches: list[list[pa.Array]] = []
    lengths: list[int] = []
    width = 0
    while batch := [row or ("",) for row in islice(rows, _ROWS_AT_ONCE)]:
        lengths.extend(map(len, batch))
        width = max(width, *lengths[-len(batch) :])
        limits.refuse_beyond(limits.MOST_COLUMNS, width, "columns", origin)
        limits.refuse_beyond(limits.MOST_ROWS, len(lengths), "rows", origin)
        limits.refuse_beyond(limits.MOST_CELLS, width * len(lengths), "cells", origin)
        batches.append([pa.array(cells, pa.large_string()) for cells in zip_longest(*batch, fillvalue="")])
    empty = pa.array([""] * _ROWS_AT_ONCE, pa.large_string())
    columns = [
        pa.concat_arrays([part[place] if place < len(part) else empty[: len(part[0])] for part in batches])
        for place in range(width)
    ]
    return grid_of_columns(columns, lengths)


def grid_of_columns(columns: list[pa.Array], lengths: Sequence[int] | NDArray[np.int_]) -> Grid:
    cells = pd.DataFrame(dict(enumerate(map(tidy, columns))), index=pd.RangeIndex(1, len(lengths) + 1))
    return Grid(cells, np.asarray(lengths, np.int32))


def tidy(cells: pa.Array) -> pd.api.extensions.ExtensionArray:
    cells = pc.utf8_trim(cells, _BLANKS)
    # Exports write ="0012" or '0012 so that Excel keeps the zeros.
    if pc.any(pc.or_(pc.starts_with(cells, '="'), pc.starts_with(cells, "'"))).as_py():
        cells = pc.replace_substring_regex(cells, r"""^="([^"]*)"$|^'([-+=@\d][^']*)$""", r"\1\2")
    return pd.array(cells, dtype="str")
