"""What Bathtub knows about one CMMS: its tables, its columns and its rule for corrective work."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from sqlalchemy import FromClause

from bathtub.model.orders import OrderKind
from bathtub.sources.databases.catalog import Catalog

# For each role, its column or columns. Several mean: for an id, its parts, joined by "/"; for a moment, the
# first that has a date, each with the time of day that follows it; for a cost, their sum; for a status, any.
ColumnMap = Mapping[str, str | tuple[str, ...]]

# For sites whose codes are not known. A letter could mean anything, so only whole words count.
CANCELLED_WORDS = (
    *("Cancelled", "Canceled", "CAN", "CANC"),
    *("Anulada", "Anulado", "Cancelada", "Cancelado", "Storniert", "Annulé", "Annulée"),
)


@dataclass(frozen=True)
class Rows:
    """Where one kind of record is kept. A column that the site lacks is done without, unless it is needed."""

    table: str
    columns: ColumnMap
    needs: tuple[str, ...]  # roles
    join: Callable[[Catalog, FromClause], FromClause] | None = None  # adds columns from other tables
    query: str | None = None  # in place of the table, whose name is then that of the setting


@dataclass(frozen=True)
class Preset:
    kind: str
    product: str
    orders: Rows
    assets: Rows | None
    # From a work type and its work class, both in upper case. None where that cannot be told.
    kind_of: Callable[[str | None, str | None], OrderKind | None]
    types: Rows | None = None  # a table of work types, with the work class and the name of each
    cancelled: tuple[str, ...] = ()  # values of an order's status
    out_of_service: tuple[str, ...] = ()  # values of an asset's status
    pads_ids_with_zeros: bool = False
    tidy: Mapping[str, Callable[[str], str | None]] = field(default_factory=dict)  # of an asset's roles
    # For a CMMS whose layout depends on what the database holds.
    adapt: Callable[["Preset", Catalog], "Preset"] | None = None
    warnings: tuple[str, ...] = ()

    @property
    def tables(self) -> list[str]:
        return [rows.table for rows in (self.orders, self.types, self.assets) if rows]
