"""Where the results are kept."""

from bathtub.model.settings.connection import Connection


class ResultsSettings(Connection):
    pass
