"""What all sections of the settings share."""

import json
from pathlib import Path
from typing import Annotated, Any, get_origin
from zoneinfo import ZoneInfo, available_timezones

from pydantic import AfterValidator, BaseModel, ConfigDict, ValidationInfo, model_validator

from bathtub.model.errors import did_you_mean


class Section(BaseModel):
    # Errors leave the input out, since it may hold a password.
    model_config = ConfigDict(
        frozen=True,
        extra="forbid",
        hide_input_in_errors=True,
        validate_default=True,
        coerce_numbers_to_str=True,
        allow_inf_nan=False,
    )

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        for key in given:
            if key not in cls.model_fields:
                hint = did_you_mean(str(key), cls.model_fields, most=1)
                raise ValueError(
                    f"unknown key {key!r}.{hint or ' Known keys: ' + ', '.join(cls.model_fields)}"
                )
        return {key: _decoded(value, cls.model_fields[key].annotation) for key, value in given.items()}


def _decoded(value: Any, annotation: Any) -> Any:
    """A list or table from the environment arrives as JSON text, and a list of one may be given bare."""
    container = get_origin(annotation)
    if not isinstance(value, str) or container not in (list, tuple, dict):
        return value
    try:
        decoded = json.loads(value)
    except ValueError:
        decoded = None
    if isinstance(decoded, list | dict):
        return decoded
    return value if container is dict else [value]


def settings_folder(info: ValidationInfo) -> Path:
    """Where relative paths start: the folder of the settings file."""
    return Path((info.context or {}).get("folder", Path.cwd()))


def _from_settings_folder(path: Path, info: ValidationInfo) -> Path:
    return settings_folder(info) / path.expanduser()


def _known_timezone(name: str) -> str:
    try:
        ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        hint = did_you_mean(name, available_timezones()) or " Use a name such as 'Europe/Lisbon'."
        raise ValueError(f"unknown time zone {name!r}.{hint}") from None
    return name


SettingsPath = Annotated[Path, AfterValidator(_from_settings_folder)]
TimezoneName = Annotated[str, AfterValidator(_known_timezone)]
