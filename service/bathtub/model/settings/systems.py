"""The block diagrams that are evaluated with each run."""

from pathlib import Path

from pydantic import field_validator

from bathtub.model.settings.section import Section, SettingsPath


class SystemsSettings(Section):
    files: tuple[SettingsPath, ...] = ()

    @field_validator("files")
    @classmethod
    def _names_differ(cls, files: tuple[Path, ...]) -> tuple[Path, ...]:
        names = [file.stem.casefold() for file in files]
        if twice := [name for name in names if names.count(name) > 1]:
            raise ValueError(f"two files would both be the diagram {twice[0]!r}. Rename or remove one")
        return files
