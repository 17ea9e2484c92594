"""How long work tells its caller where it stands."""

from collections.abc import Callable

# Called with a few words for the step under way, such as "plant: reading work orders".
Progress = Callable[[str], None]


def silent(step: str) -> None:
    """The progress of a caller who is not watching."""
