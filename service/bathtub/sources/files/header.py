"""Which row of a grid names the columns, and what their names are."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from itertools import accumulate
from statistics import median

from bathtub.sources.files.grid import Grid

_ROWS_SEARCHED = 100
_VALUE = re.compile(r"[-+$€£]?\d[\d\s.,:/TZ+-]*(?:[ap]m)?|\d\d?[-/ ]\w{3}[-/ ]\d\d.*", re.IGNORECASE)
_RULE = re.compile(r"[-=_+:*]*")


def find_header(grid: Grid, is_known: Callable[[str], bool]) -> int | None:
    """The row's number. None when the grid is empty."""
    top = grid.cells.head(10 * _ROWS_SEARCHED)
    filled = {
        int(number): cells
        for number, row in zip(top.index, top.to_numpy().tolist(), strict=True)
        if (cells := [cell for cell in row if not _RULE.fullmatch(cell)])
    }
    if not filled:
        return None
    usual_width = median(map(len, filled.values()))
    rows = dict(list(filled.items())[:_ROWS_SEARCHED])
    values = {number: sum(bool(_VALUE.fullmatch(cell)) for cell in row) for number, row in rows.items()}
    known = {number: sum(map(is_known, set(row))) for number, row in rows.items()}
    wide = [number for number, row in rows.items() if len(row) >= min(usual_width / 2 + 0.5, 4)] or [*rows]

    # The header stands above the first run of rows with values. Titles and filters have few cells, or values.
    body = next((n for n in wide if all(values.get(n + step, 1 if step else 0) for step in range(6))), None)
    above = [number for number in wide if body is None or number <= body]
    best = max(above, key=lambda number: (known[number] - 2 * values[number], len(rows[number])))
    if known[best] < 2:
        best = max(above, key=lambda number: (not values[number], len(set(rows[number]))))
    return best


def column_names(grid: Grid, header_row: int) -> list[str]:
    names = _row(grid, header_row)
    above = _row(grid, header_row - 1) if header_row > 1 else []
    repeats = Counter(filter(None, names))
    if sum(map(bool, above)) > 1 and max(repeats.values(), default=0) > 1:
        # A header of two rows, as "Start" and "End" each over "Date" and "Time".
        groups: Iterator[str] = accumulate(above, lambda left, cell: cell or left)
        names = [
            f"{group} {name}".strip() if repeats[name] > 1 else name or own
            for name, group, own in zip(names, groups, above, strict=True)
        ]
    return distinct_names(names)


def distinct_names(names: list[str]) -> list[str]:
    """A second Date becomes "Date (2)", and a column without a name is called by its letter."""
    unique: dict[str, None] = {}
    for place, name in enumerate(names):
        name = candidate = name or f"column {_letters(place)}"
        copies = 1
        while candidate in unique:
            copies += 1
            candidate = f"{name} ({copies})"
        unique[candidate] = None
    return list(unique)


def _row(grid: Grid, number: int) -> list[str]:
    return [" ".join(cell.split()) for cell in grid.cells.iloc[number - 1].tolist()]


def _letters(place: int) -> str:
    return (_letters(place // 26 - 1) if place >= 26 else "") + chr(ord("A") + place % 26)
