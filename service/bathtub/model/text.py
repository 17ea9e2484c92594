"""Users' text kept as text, and numbers rounded to what they can bear."""

import math
import re

_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]")
UNKNOWN = "–"


def printable(text: str) -> str:
    """On one line, without the characters that steer a terminal or reorder text."""
    return _CONTROL.sub(lambda match: " " if match[0] in "\t\r\n" else "\ufffd", text)


def spreadsheet_text(text: str) -> str:
    """For a CSV cell: an apostrophe keeps a spreadsheet from running it as a formula."""
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) or text[:1] in ("\t", "\r") else text


def rounded(value: float | None, digits: int = 3) -> str:
    """To so many significant digits, with thousands marked."""
    if value is None or not math.isfinite(value):
        return UNKNOWN
    if value == 0:
        return "0"
    if not 1e-4 <= abs(value) < 1e12:
        return f"{value:.{digits - 1}e}"
    places = digits - 1 - math.floor(math.log10(abs(value)))
    return f"{round(value, places):,.{max(places, 0)}f}"


def percent(share: float | None) -> str:
    """A chance in whole percent, never rounded to a certainty."""
    if share is None or not math.isfinite(share):
        return UNKNOWN
    if share < 0.005:
        return "<1 %"
    return ">99 %" if share >= 0.995 else f"{share * 100:.0f} %"


def counted(count: int, noun: str, plural: str | None = None) -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"
