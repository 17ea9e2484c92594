"""The settings of a source that is an export."""

from os import PathLike
from typing import Annotated, Any, Literal, get_args

from pydantic import BeforeValidator, Field, PositiveInt, field_validator

from bathtub.model.errors import did_you_mean
from bathtub.model.settings.section import SettingsPath
from bathtub.model.settings.source import SourceSettings

Role = Literal[
    "asset_id",
    "started_at",
    "work_type",
    "order_id",
    "ended_at",
    "duration",
    "status",
    "is_task",
    "failure_mode",
    "cost",
    "description",
    "asset_name",
    "asset_class",
    "parent_id",
    "installed_at",
    "retired_at",
]
ROLES: tuple[Role, ...] = get_args(Role)
DateOrder = Literal["dmy", "mdy", "ymd"]
DurationUnit = Literal["seconds", "minutes", "hours", "days"]


def _one_or_more(given: Any) -> Any:
    return [given] if isinstance(given, str | int | PathLike) else given


class FileSource(SourceSettings):
    """Whatever is not given is guessed from the file."""

    kind: Literal["file"] = "file"
    path: Annotated[tuple[SettingsPath, ...], BeforeValidator(_one_or_more)] = Field(min_length=1)
    columns: dict[str, Annotated[tuple[str, ...], BeforeValidator(_one_or_more)]] = {}
    cancelled: tuple[str, ...] = ()

    sheet: str | None = None
    header_row: PositiveInt | None = None
    encoding: str | None = None
    separator: str | None = None
    decimal: Literal[".", ","] | None = None
    date_order: DateOrder | None = None
    swapped_dates: bool | None = None
    duration_unit: DurationUnit | None = None

    @field_validator("columns")
    @classmethod
    def _known_roles(cls, columns: dict[str, tuple[str, ...]]) -> dict[str, tuple[str, ...]]:
        for role in columns:
            if role not in ROLES:
                hint = did_you_mean(role, ROLES, most=1) or f" Known keys: {', '.join(ROLES)}"
                raise ValueError(f"unknown key {role!r}.{hint}")
        return columns
