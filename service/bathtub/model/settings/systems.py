"""The block diagrams that are evaluated with each run."""

from bathtub.model.settings.section import Section, SettingsPath


class SystemsSettings(Section):
    files: tuple[SettingsPath, ...] = ()
