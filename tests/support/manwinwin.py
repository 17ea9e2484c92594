"""ManWinWin's tables, filled for a test."""

import csv
from datetime import datetime

import sqlalchemy as sa

from tests.support.cmms_tables import MOMENT, TEXT, create_table, insert_rows

_ORDER = ("CodObjeto", "CodTipTrb", "DatIniClb")
_ASSET = ("CodObjeto", "DatObjeto")
_TYPES = {
    **dict.fromkeys(("DatIniClb", "DatFimClb", "DatObjeto"), MOMENT),
    **dict.fromkeys(("FlgPlando", "FlgActivo"), sa.SmallInteger()),
    "CstTotClb": sa.Numeric(12, 2),
}


def load(url, orders, assets=None, types=None):
    """Makes the three tables anew, with the seven minimum columns and any other that a row names.

    An order is (asset, type, start) or a dict by column. An asset is an id, (id, installed) or a dict; by
    default they are those of the orders. `types` gives FlgPlando by code, or is a list of dicts; by
    default COR and PM01 are corrective.
    """
    orders = _as_dicts(orders, _ORDER)
    if assets is None:
        assets = dict.fromkeys(order["CodObjeto"] for order in orders if order["CodObjeto"] is not None)
    if types is None:
        codes = {order["CodTipTrb"] for order in orders} - {None}
        types = {code: int(code not in ("COR", "PM01")) for code in sorted(codes)}
    tables = {
        "Calibra": (_ORDER, orders),
        "Objectos": (_ASSET, assets),
        "TipTrabalho": (("CodTipTrb", "FlgPlando"), types.items() if isinstance(types, dict) else types),
    }
    for name, (minimum, rows) in tables.items():
        rows = _as_dicts(rows, minimum)
        columns = dict.fromkeys([*minimum, *(column for row in rows for column in row)])
        create_table(url, name, {column: _TYPES.get(column, TEXT) for column in columns}, rows)


def add_orders(url, orders):
    orders = _as_dicts(orders, _ORDER)
    insert_rows(url, "Calibra", {column: _TYPES.get(column, TEXT) for column in orders[0]}, orders)


def excavator_orders(shared):
    with (shared / "data" / "excavators.csv").open(encoding="utf-8-sig", newline="") as file:
        return [
            (row["Asset"], row["PMType"], datetime.fromisoformat(row["BscStartDate"]))
            for row in csv.DictReader(file)
        ]


def _as_dicts(rows, columns):
    return [
        row
        if isinstance(row, dict)
        else dict(zip(columns, row if isinstance(row, tuple) else (row,), strict=False))
        for row in rows
    ]
