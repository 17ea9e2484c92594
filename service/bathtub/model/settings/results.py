"""Where the results are kept, and what guards them."""

from typing import ClassVar, Self

from pydantic import Field, model_validator

from bathtub.model.settings.connection import Connection


class ResultsSettings(Connection):
    default_url: ClassVar[str | None] = "sqlite:///results.db"

    wait_seconds: float = Field(default=90, ge=0, le=86_400)  # longer than a lease, to outwait a dead writer
    lease_seconds: float = Field(default=60, ge=2, le=86_400)
    least_share_of_last_run: float = Field(default=0.5, ge=0, le=1)
    keep_runs_days: int = Field(default=400, ge=1, le=36_500)

    @model_validator(mode="after")
    def _can_hold_results(self) -> Self:
        if self.backend not in ("sqlite", "postgresql", "mssql"):
            raise ValueError("results go to SQLite, PostgreSQL or SQL Server. Give the url of one of these")
        if self.backend == "sqlite" and self.sqlite_path is None:
            raise ValueError("results in memory would be lost. Name a file, as in sqlite:///results.db")
        return self
