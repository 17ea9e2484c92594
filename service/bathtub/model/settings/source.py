"""The settings that every kind of source has."""

from datetime import date

from bathtub.model.settings.calendar import Calendar
from bathtub.model.settings.section import Section, TimezoneName


class SourceSettings(Section):
    timezone: TimezoneName | None = None
    calendar: Calendar = Calendar()
    trusted_from: date | None = None

    # Work types. Given, each list replaces the source's own rule for that kind of work.
    corrective: tuple[str, ...] = ()
    preventive: tuple[str, ...] = ()
    renewals: tuple[str, ...] = ()

    # Asset ids, with * and ? as wildcards.
    include: tuple[str, ...] = ()
    exclude: tuple[str, ...] = ()
    roll_up: bool = False
