"""How large an export may be. All are far above real use, and are checked before the memory is spent."""

from bathtub.model.errors import BathtubError

MOST_BYTES = 1_000_000_000
MOST_UNPACKED_BYTES = 2_000_000_000
MOST_ROWS = 10_000_000
MOST_COLUMNS = 2_000
MOST_CELLS = 200_000_000
MOST_SHEET_CELLS = 60_000_000  # a workbook's cells, empty ones too, take far more memory than a text file's


def refuse_beyond(limit: int, found: int, unit: str, origin: str) -> None:
    if found > limit:
        raise BathtubError(
            f"{origin} is too large: it has {found:,} {unit} or more, and the limit is {limit:,}. "
            "Export fewer columns or years, or read the database itself (see `bathtub init`)."
        )
