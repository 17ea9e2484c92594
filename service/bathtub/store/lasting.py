"""A store that stays open for years, while its database may go away and come back."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import sqlalchemy as sa

from bathtub.model.errors import BathtubError
from bathtub.model.settings.results import ResultsSettings
from bathtub.store.opening import Store, open_store


@contextmanager
def lasting_store(settings: ResultsSettings) -> Iterator[Store]:
    """Upgrades the schema if it can. A database that is only out of reach is left to the first run."""
    try:
        with open_store(settings.model_copy(update={"retries": 0}), upgrade=True):
            pass
    except BathtubError as error:
        if error.bad_input:
            raise
    store = Store(settings)
    if settings.sqlite_path:
        _follow_file(store.engine, settings.sqlite_path)
    try:
        yield store
    finally:
        store.engine.dispose()


def _follow_file(engine: sa.Engine, path: Path) -> None:
    """An open connection would go on reading a deleted file, and a new one would make an empty file."""

    def identity() -> int:
        try:
            return path.stat().st_ino
        except OSError as error:
            raise BathtubError(
                f"Cannot open the results in {path}: {error.strerror}. Put the file back, or make it anew "
                "with `bathtub run`.",
                bad_input=False,
            ) from None

    @sa.event.listens_for(engine, "do_connect")
    def note_file(dialect: Any, record: Any, *_: Any) -> None:
        record.info["file"] = identity()

    @sa.event.listens_for(engine, "checkout")
    def check_file(connection: Any, record: Any, proxy: Any) -> None:
        if record.info["file"] != identity():
            raise sa.exc.DisconnectionError
