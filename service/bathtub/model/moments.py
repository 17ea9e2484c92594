"""Moments that users give, and the present, in a plant's local time."""

from datetime import UTC, date, datetime, time
from zoneinfo import ZoneInfo

from bathtub.model.errors import BathtubError


def parse_moment(when: str | date | None) -> datetime | None:
    """An ISO date or date and time. A date alone is its first moment."""
    if when is None or isinstance(when, datetime):
        return when
    if isinstance(when, date):
        return datetime.combine(when, time())
    try:
        moment = datetime.fromisoformat(when.strip())
    except ValueError:
        moment = None
    if moment is None or not 1900 <= moment.year <= 2200:
        raise BathtubError(f"{when!r} is not a date. Write it as 2025-03-18 or '2025-03-18 14:00'.")
    return moment


def plant_time(moment: datetime, timezone: str | None) -> datetime:
    """The moment as the plant's wall clock shows it. Without a zone, the plant's is this machine's."""
    if moment.tzinfo is None:
        return moment
    return moment.astimezone(ZoneInfo(timezone) if timezone else None).replace(tzinfo=None)


def plant_now(timezone: str | None) -> datetime:
    return plant_time(datetime.now(UTC), timezone).replace(microsecond=0)


def utc_now() -> datetime:
    """Naive, as the `_utc` columns hold it."""
    return datetime.now(UTC).replace(tzinfo=None)
