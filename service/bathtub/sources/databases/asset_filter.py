"""The WHERE clause that finds some assets' rows under every spelling that a full read takes for theirs.

It may let a few other rows through, which the reader drops.
"""

from collections.abc import Collection
from typing import Any

from sqlalchemy import ColumnElement, Connection, String, Unicode, and_, cast, func, literal, or_, text, true

_MOST_IDS = 500  # beyond this, reading all is as quick, and SQL Server's limit on parameters draws near


def may_belong_to(
    connection: Connection, key: list[ColumnElement[Any]], asset_ids: Collection[str], padded_with_zeros: bool
) -> ColumnElement[bool]:
    """Of an id in several parts the last is searched for. Any part may itself hold a slash."""
    patterns = sorted({_pattern(tail) for whole in asset_ids for tail in _tails(whole, len(key))})
    if len(patterns) > _MOST_IDS:
        return true()
    dialect = connection.dialect.name
    ignores_case = dialect == "sqlite" or (dialect == "mssql" and _compares_without_case(connection))
    column = key[-1] if ignores_case else func.upper(cast(key[-1], Unicode(1000)))
    trimmed = func.ltrim(func.rtrim(column))

    def like(value: ColumnElement[Any], pattern: str) -> ColumnElement[bool]:
        return value.like(_bound(pattern) if ignores_case else func.upper(_bound(pattern)))

    def spellings(pattern: str) -> list[str]:
        if not pattern.isdigit():
            return [pattern]
        return [pattern, f"{pattern}.0%", *([f"0%{pattern}"] if padded_with_zeros else [])]

    is_wanted = or_(
        *(or_(*(like(trimmed, one) for one in spellings(pattern))).self_group() for pattern in patterns)
    )
    if len(patterns) > 1:
        return is_wanted
    # Trimming every row is slow, so a cheap test goes first. SQL Server answers its two from an index.
    if dialect == "mssql" and not padded_with_zeros:
        return and_(or_(like(column, f"{patterns[0]}%"), like(column, " %")), is_wanted)
    return and_(like(column, f"%{patterns[0]}%"), is_wanted)


def _tails(asset_id: str, parts: int) -> list[str]:
    pieces = asset_id.split("/")
    return ["/".join(pieces[start:]) for start in range(len(pieces) if parts > 1 else 1)]


def _pattern(asset_id: str) -> str:
    """With wildcards where databases differ: in what LIKE treats specially, and in the case beyond ASCII."""

    def stand_in(letter: str) -> str:
        if letter.isascii():
            return "_" if letter in "%[\\\0" else letter
        return letter if letter.isalpha() and letter.lower() == letter.upper() and letter > "ÿ" else "%"

    return "".join(map(stand_in, asset_id))


def _bound(pattern: str) -> ColumnElement[str]:
    # As nvarchar, a pattern would make SQL Server scan a varchar index.
    return literal(pattern, String() if pattern.isascii() else Unicode())


def _compares_without_case(connection: Connection) -> bool:
    return connection.scalar(text("SELECT CASE WHEN 'i' = 'I' THEN 1 ELSE 0 END")) == 1
