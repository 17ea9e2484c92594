"""When a plant works."""

from datetime import date, time
from typing import Annotated, Any, Literal, Self, get_args

from pydantic import BeforeValidator, Field, model_validator

from bathtub.model.settings.section import Section

Weekday = Literal["mon", "tue", "wed", "thu", "fri", "sat", "sun"]
WEEKDAYS: tuple[Weekday, ...] = get_args(Weekday)


def _short_day(day: Any) -> Any:
    return day[:3].lower() if isinstance(day, str) else day


def _midnight_as_zero(moment: Any) -> Any:
    return "00:00" if moment in ("24:00", "24:00:00") else moment


class Shift(Section):
    """A shift that ends at or before its start runs on into the next day."""

    days: tuple[Annotated[Weekday, BeforeValidator(_short_day)], ...] = Field(default=WEEKDAYS, min_length=1)
    start: time
    end: Annotated[time, BeforeValidator(_midnight_as_zero)]


class Shutdown(Section):
    """From the first day to the last, both included."""

    start: date
    end: date

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.end < self.start:
            raise ValueError(f"the shutdown ends ({self.end}) before it starts ({self.start})")
        return self


class Calendar(Section):
    shifts: tuple[Shift, ...] = ()  # without shifts, the week is learned from the orders
    holidays: tuple[date, ...] = ()
    shutdowns: tuple[Shutdown, ...] = ()
    learn_week: bool = True
