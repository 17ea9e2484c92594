"""The views and columns that say what comes next: forecasts, advice, classes and failure modes."""

from bathtub.model.views.declaration import Column, Kind, View

# These join `asset_verdicts`.
OUTLOOK_COLUMNS = (
    Column("p_fail_7d", Kind.NUMBER, "The chance of at least one failure in the 7 days after `as_of`."),
    Column("p_fail_30d", Kind.NUMBER, "The same for 30 days."),
    Column("attention_score", Kind.NUMBER, "The default order of what to look at first: highest first."),
    Column("attention_reason", Kind.TEXT, "Why it needs attention, in a few words."),
)

VIEWS: tuple[View, ...] = ()
