"""The results schema."""

import sqlalchemy as sa
from alembic import op

from bathtub.model.views import VIEWS
from bathtub.store.schema import METADATA, TABLES, selectable

revision = "0001"
down_revision = None


def upgrade() -> None:
    schema = op.get_context().version_table_schema
    within = f"{schema}." if schema else ""
    quote = op.get_context().dialect.identifier_preparer.quote
    for table in METADATA.tables.values():
        op.get_context().impl.create_table(table.to_metadata(sa.MetaData(), schema=schema))
    for name, view in VIEWS.items():
        table, joined = f"{within}{TABLES[name].name} AS t", selectable(name) is not TABLES[name]
        if joined:
            table += f" JOIN {within}bathtub_assets AS a ON a.asset_key = t.asset_key"
        columns = [f"{'t' if c in TABLES[name].c else 'a'}.{quote(c)}" for c in view.column_names]
        op.execute(f"CREATE VIEW {within}{name} AS SELECT {', '.join(columns)} FROM {table}")
    op.execute(f"INSERT INTO {within}bathtub_lease (lease_key) VALUES (1)")
