"""Columns of text cells, and the words that mean yes, no and nothing."""

from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import DTypeLike, NDArray

from bathtub.sources.spelling import folded

Cells: TypeAlias = "pd.Series[str]"  # trimmed, and "" where empty
Mask: TypeAlias = NDArray[np.bool_]

_NOTHING = (
    r"[-–—?.*#_/ ]*|#?n[/.]?[ad]\.?|#n/v|#nv|#(?:ref|value|name|div/0)[!?]|s/[nid]|k\.? ?a\.?|\\n|na[nt]|tb[acd]|"
    r"[(<\[]?(?:null|none|nil|na|blank|empty|vazio|vac[ií]o|en blanco|leer|vide|unknown)[)>\]]?|undefined|"
    r"unassigned|not (?:assigned|applicable|available|set|specified)|no (?:asset|equipment|date|aplica)|"
    r"desconhecido|desconocido|unbekannt|inconnu|nenhum|ninguno|keine?|aucun|"
    r"(?:sem|sin|ohne|sans) (?:equip\w*|ac?tivo|anlage|équipement|dat[ae]|datum|fecha)"
)
_TRUTH = {
    **dict.fromkeys("1 1.0 -1 x y yes true t sim s si ja j wahr oui vrai verdadeiro verdadero".split(), True),
    **dict.fromkeys("0 0.0 n no false nao nein falsch non faux falso".split(), False),
}


def truth(text: str) -> bool | None:
    return _TRUTH.get(folded(text))


def says_nothing(cells: Cells) -> Mask:
    """Empty, or a placeholder such as N/A."""
    return matches(cells, _NOTHING)


def matches(cells: Cells, pattern: str) -> Mask:
    return cells.str.fullmatch(f"(?:{pattern})", case=False).to_numpy(dtype=bool)


def distinct(cells: Cells) -> tuple[NDArray[np.intp], Cells]:
    """For each cell its place among the distinct texts, and those texts."""
    codes, texts = pd.factorize(cells)
    return codes, pd.Series(texts, dtype="str")


def for_each(cells: Cells, read: Callable[[str], Any], dtype: DTypeLike) -> NDArray[Any]:
    """Reads each distinct text once."""
    codes, texts = distinct(cells)
    return np.array([read(text) for text in texts.tolist()], dtype=dtype)[codes]


def known(cells: Cells) -> Cells:
    """With placeholders emptied."""
    codes, texts = distinct(cells)
    return cells.mask(says_nothing(texts)[codes], "")


def joined(columns: Sequence[Cells], between: str = " ") -> Cells:
    whole = columns[0]
    for column in columns[1:]:
        whole = (whole + between + column).str.strip(between)
    return whole


def sample_of(cells: Cells, most: int = 1000) -> Cells:
    """Evenly spread, for guesses that need not read a million rows."""
    return cells if len(cells) <= most else cells.iloc[np.linspace(0, len(cells) - 1, most).astype(int)]


def first_of(cells: Cells, chosen: Mask) -> str:
    """The first chosen cell, to show in a message."""
    place = int(np.argmax(chosen))
    return f"{cells.iloc[place][:60]!r} in row {cells.index[place]}"
