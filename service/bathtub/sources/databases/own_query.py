"""The user's own query, checked to be one SELECT, as something to select from."""

import re
from dataclasses import dataclass
from typing import Any, cast

from sqlalchemy import (
    ClauseElement,
    Connection,
    Executable,
    FromClause,
    SelectBase,
    text,
)
from sqlalchemy.ext.compiler import compiles
from sqlalchemy.sql.compiler import SQLCompiler

from bathtub.sources.databases.catalog import Mismatch, columns_of, without_rows

_TOKEN = re.compile(
    r"""(?P<comment>--[^\r\n]*|/\*.*?\*/)|'[^']*'|"[^"]*"|`[^`]*`|\[(?:[^\]]|\]\])*\]|[\w@#$]+|.""", re.DOTALL
)
_WRITES = re.compile("INSERT|UPDATE|DELETE|MERGE|INTO|EXEC|EXECUTE|OPENQUERY|OPENROWSET|OPENDATASOURCE|;")


@dataclass(frozen=True)
class OwnQuery:
    rows: FromClause  # with its columns under lower-case keys
    with_clause: str  # which SQL Server takes only at the start of a statement


class _AfterWith(Executable, ClauseElement):
    inherit_cache = False

    def __init__(self, with_clause: str, statement: SelectBase) -> None:
        self.with_clause, self.statement = with_clause, statement


@compiles(_AfterWith)
def _compile(element: _AfterWith, compiler: SQLCompiler, **options: Any) -> str:
    return compiler.process(text(element.with_clause)) + compiler.process(element.statement, **options)


def after_with(with_clause: str, statement: SelectBase) -> Executable:
    return _AfterWith(with_clause, statement) if with_clause else cast(Executable, statement)


def own_query(connection: Connection, sql: str, setting: str) -> OwnQuery:
    """It only ever runs inside the brackets of a FROM clause, where no statement but a SELECT can stand."""
    tokens = [" " if token["comment"] else token[0] for token in _TOKEN.finditer(sql)]
    while tokens and tokens[-1].strip() in ("", ";"):
        tokens.pop()
    while tokens and tokens[0].strip() in ("", ";"):
        del tokens[0]
    outer = _outer_words(tokens, setting)
    start, end = 0, len(tokens)
    if connection.dialect.name == "mssql":
        start = outer.get("SELECT", 0) if tokens[0].upper() == "WITH" else 0
        if not outer.keys() & {"TOP", "OFFSET"}:
            end = outer.get("ORDER", end)  # refused inside brackets, and of no use to us
    with_clause, body = (_without_parameters("".join(part)) for part in (tokens[:start], tokens[start:end]))
    probe = without_rows(text(body).columns().subquery("own"))
    columns = columns_of(connection, after_with(with_clause, probe))
    return OwnQuery(text(body).columns(*columns).subquery("own"), with_clause)


def _outer_words(tokens: list[str], setting: str) -> dict[str, int]:
    """Where each word first stands outside all brackets."""
    refusal = f"its {setting} must be one SELECT, since Bathtub never writes to a source."
    if not tokens or tokens[0].upper() not in ("SELECT", "WITH", "("):
        raise Mismatch(f"{refusal} Start it with SELECT or WITH.")
    outer: dict[str, int] = {}
    depth = 0
    for place, word in enumerate(map(str.upper, tokens)):
        if _WRITES.fullmatch(word):
            raise Mismatch(f"{refusal} Take out the {word}, or put it in quotes if it is a name.")
        depth += (word == "(") - (word == ")")
        if depth < 0 or word in ("'", '"', "`"):
            break
        if depth == 0:
            outer.setdefault(word, place)
    else:
        if depth == 0:
            return outer
    raise Mismatch(f"its {setting} has a bracket or a quote without its partner. Correct the {setting}.")


def _without_parameters(sql: str) -> str:
    """SQLAlchemy would take the :30 of ' :30' for a parameter."""
    return re.sub(r"(?<![:\w\\]):(?=\w+(?![:\w]))", r"\\:", sql)
