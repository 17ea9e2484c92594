"""The settings of `bathtub serve`."""

from bathtub.model.settings.section import Section


class ScheduleSettings(Section):
    cron: str = "0 2 * * *"


class ServerSettings(Section):
    pass


class NoticeSettings(Section):
    pass


class LoggingSettings(Section):
    pass
