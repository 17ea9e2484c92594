"""The settings of a source that is an export."""

from typing import Literal

from bathtub.model.settings.section import SettingsPath
from bathtub.model.settings.source import SourceSettings


class FileSource(SourceSettings):
    kind: Literal["file"] = "file"
    path: SettingsPath
    columns: dict[str, str | list[str]] = {}
