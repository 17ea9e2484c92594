"""The settings of a source that is a database."""

from typing import Literal

from bathtub.model.settings.connection import Connection
from bathtub.model.settings.source import SourceSettings


class DatabaseSource(SourceSettings, Connection):
    kind: Literal["manwinwin", "maximo", "sap_pm", "eam", "odoo", "erpnext", "sql"]
