"""One small plant, written into the tables of each CMMS as that system keeps it."""

import json
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from datetime import datetime

import sqlalchemy as sa
from sqlalchemy.dialects import postgresql

from tests.support import manwinwin
from tests.support.cmms_tables import MOMENT, TEXT, create_table


@dataclass(frozen=True)
class Asset:
    number: int
    name: str
    asset_class: str | None = None
    parent: int | None = None
    installed: datetime | None = None
    retired: datetime | None = None


@dataclass(frozen=True)
class Order:
    number: int
    asset: int | None
    start: datetime | None
    end: datetime | None = None
    corrective: bool = True
    cancelled: bool = False
    mode: str | None = None
    cost: float | None = None
    description: str | None = None


LINE, PUMP, FAN, IDLE, UNLISTED = 1, 10, 101, 110, 999
ASSETS = (
    Asset(LINE, "Line"),
    Asset(PUMP, "Bomba Łódź 泵", "Pumps", parent=LINE, installed=datetime(2015, 6, 1)),
    Asset(FAN, "Fan", "Fans", parent=LINE, retired=datetime(2023, 9, 30)),
    Asset(IDLE, "Never touched"),
)
LEAK = Order(
    1,
    PUMP,
    datetime(2023, 3, 4, 8, 30),
    datetime(2023, 3, 5, 11, 15),
    True,
    False,
    "LEAK",
    120.5,
    "Fuga; 'óleo'",
)
ORDERS = (
    LEAK,
    Order(2, PUMP, datetime(2023, 5, 6, 14)),
    Order(3, PUMP, datetime(2023, 6, 1, 9), corrective=False),
    Order(4, PUMP, datetime(2023, 7, 8, 10), cancelled=True),
    Order(5, PUMP, None),
    Order(6, None, datetime(2023, 8, 9, 7)),
    Order(7, FAN, datetime(2023, 1, 2, 3, 4, 5)),
    replace(Order(7, FAN, datetime(2023, 1, 3, 6)), description="the second technician's row"),
    Order(8, LINE, datetime(2023, 2, 3, 12)),
    Order(9, UNLISTED, datetime(2023, 4, 5, 6)),
)


def _write(url, name, rows, /, **types):
    """The columns are those of the first row. One that `types` does not name is text."""
    create_table(url, name, {column: types.get(column, TEXT) for column in rows[0]}, rows)


def _text(number):
    return None if number is None else str(number)


def _day(moment):
    return moment and moment.date()


def write_manwinwin(url, assets, orders):
    manwinwin.load(
        url,
        [
            {
                "CodOrdClb": str(order.number),
                "CodObjeto": _text(order.asset),
                "CodTipTrb": "COR" if order.corrective else "PRV",
                "DatIniClb": order.start,
                "DatFimClb": order.end or datetime(1899, 12, 30),
                "StaOrdClb": "Anulada" if order.cancelled else "Terminada",
                "DscOrdClb": order.description,
                "CodCausa_": order.mode,
                "CstTotClb": order.cost,
            }
            for order in orders
        ],
        [
            {
                "CodObjeto": str(asset.number),
                "DatObjeto": asset.installed,
                "DscObjeto": asset.name,
                "CodTipObj": asset.asset_class,
                "CodPaiObj": _text(asset.parent),
                "FlgActivo": int(asset.retired is None),
            }
            for asset in assets
        ],
    )


def maximo_order(order, **changes):
    return {
        "SITEID": "NORTH",
        "WONUM": str(order.number),
        "ASSETNUM": _text(order.asset),
        "FAILDATE": order.start if order is LEAK else None,
        "REPORTDATE": order.end if order is LEAK else order.start,
        "ACTSTART": None,
        "ACTFINISH": order.end,
        "WORKTYPE": "CM" if order.corrective else "PM",
        "STATUS": "CAN" if order.cancelled else "CLOSE",
        "ISTASK": 0,
        "PARENT": None,
        "PROBLEMCODE": order.mode,
        "DESCRIPTION": order.description,
        "ACTLABCOST": order.cost and order.cost - 30,
        "ACTMATCOST": order.cost and 20,
        "ACTSERVCOST": order.cost and 10,
        "ACTTOOLCOST": None,
    } | changes


def write_maximo(url, assets, orders):
    types = dict.fromkeys(("FAILDATE", "REPORTDATE", "ACTSTART", "ACTFINISH"), MOMENT)
    types |= dict.fromkeys(("ACTLABCOST", "ACTMATCOST", "ACTSERVCOST", "ACTTOOLCOST"), sa.Numeric(10, 2))
    rows = [order if isinstance(order, dict) else maximo_order(order) for order in orders]
    _write(url, "WORKORDER", rows, ISTASK=sa.SmallInteger(), **types)
    rows = [
        {
            "SITEID": "NORTH",
            "ASSETNUM": str(asset.number),
            "DESCRIPTION": asset.name,
            "ASSETTYPE": asset.asset_class,
            "PARENT": _text(asset.parent),
            "INSTALLDATE": asset.installed,
            "STATUS": "DECOMMISSIONED" if asset.retired else "OPERATING",
        }
        for asset in assets
    ]
    _write(url, "ASSET", rows, INSTALLDATE=MOMENT)


def write_sap_pm(url, assets, orders):
    def day(moment):
        return f"{moment:%Y%m%d}" if moment else "00000000"

    def clock(moment):
        return f"{moment:%H%M%S}" if moment else "000000"

    def key(order):
        return {"MANDT": "100", "QMNUM": f"{order.number:012}"}

    notifications = {
        order.number: key(order)
        | {
            "QMART": "M2" if order.corrective else "M1",
            "QMDAT": day(order.start),
            "OBJNR": f"QM{order.number:012}",
            "QMTXT": order.description or "",
            "QMCOD": order.mode or "",
        }
        for order in reversed(orders)
    }
    malfunctions = [
        key(order)
        | {
            "EQUNR": f"{order.asset:018}" if order.asset else " ",
            "AUSVN": day(order.start),
            "AUZTV": clock(order.start),
            "AUSBS": day(order.end),
            "AUZTB": clock(order.end),
            "MSAUS": "X" if order.corrective else "",
        }
        for order in orders
    ]
    states = [
        {
            "MANDT": "100",
            "OBJNR": f"QM{order.number:012}",
            "STAT": "I0076",
            "INACT": "" if order.cancelled else "X",
        }
        for order in orders
    ]
    equipment = [({"MANDT": "100", "EQUNR": f"{asset.number:018}"}, asset) for asset in assets]
    _write(url, "QMEL", list(notifications.values()))
    _write(url, "QMIH", malfunctions)
    _write(url, "JEST", states)
    _write(
        url, "EQUI", [key | {"INBDT": day(one.installed), "EQART": one.asset_class} for key, one in equipment]
    )
    _write(url, "EQKT", [key | {"EQKTX": one.name} for key, one in equipment])


def eam_order(order, **changes):
    return {
        "EVT_CODE": str(order.number),
        "EVT_OBJECT": _text(order.asset),
        "EVT_OBJECT_ORG": "ORG",
        "EVT_REPORTED": order.start,
        "EVT_START": order.end,
        "EVT_COMPLETED": order.end,
        "EVT_TYPE": "JOB" if order.corrective else "PPM",
        "EVT_JOBTYPE": "BRKD" if order.corrective else "PM",
        "EVT_STATUS": "CANC" if order.cancelled else "C",
        "EVT_FAILURE": order.mode,
        "EVT_PARENT": None,
        "EVT_DESC": order.description,
    } | changes


def write_eam(url, assets, orders):
    rows = [order if isinstance(order, dict) else eam_order(order) for order in orders]
    _write(url, "R5EVENTS", rows, EVT_REPORTED=MOMENT, EVT_START=MOMENT, EVT_COMPLETED=MOMENT)
    rows = [
        {
            "OBJ_CODE": str(asset.number),
            "OBJ_ORG": "ORG",
            "OBJ_DESC": asset.name,
            "OBJ_CLASS": asset.asset_class,
            "OBJ_PARENT": _text(asset.parent),
            "OBJ_PARENT_ORG": asset.parent and "ORG",
            "OBJ_COMMISS": asset.installed,
            "OBJ_WITHDRAW": asset.retired,
        }
        for asset in assets
    ]
    _write(url, "R5OBJECTS", rows, OBJ_COMMISS=MOMENT, OBJ_WITHDRAW=MOMENT)


def write_odoo(url, assets, orders):
    on_postgres = url.startswith("postgres")

    def translated(name):
        translations = {"pt_PT": "outro", "en_US": name}
        return translations if on_postgres else json.dumps(translations)

    types = dict.fromkeys(("id", "equipment_id", "category_id"), sa.Integer())
    types |= dict.fromkeys(("request_date", "close_date", "effective_date", "scrap_date"), sa.Date())
    types |= {"archive": sa.Boolean(), "active": sa.Boolean()}
    rows = [
        {
            "id": order.number,
            "name": order.description,
            "equipment_id": order.asset,
            "request_date": _day(order.start),
            "close_date": _day(order.end),
            "maintenance_type": "corrective" if order.corrective else "preventive",
            "archive": order.cancelled,
        }
        for order in orders
    ]
    _write(url, "maintenance_request", rows, **types)
    types["name"] = postgresql.JSONB() if on_postgres else TEXT
    categories = {"Pumps": 1, "Fans": 2}
    rows = [
        {
            "id": asset.number,
            "name": translated(asset.name),
            "category_id": categories.get(asset.asset_class),
            "effective_date": _day(asset.installed),
            "scrap_date": _day(asset.retired),
            "active": True,
        }
        for asset in assets
    ]
    _write(url, "maintenance_equipment", rows, **types)
    rows = [{"id": number, "name": translated(name)} for name, number in categories.items()]
    _write(url, "maintenance_equipment_category", rows, **types)


def write_erpnext(url, assets, orders):
    rows = [
        {
            "name": str(order.number),
            "asset": _text(order.asset),
            "failure_date": order.start,
            "completion_date": order.end,
            "repair_status": "Completed",
            "docstatus": 2 if order.cancelled else 1,
            "total_repair_cost": order.cost,
            "description": order.description,
        }
        for order in orders
        if order.corrective
    ]
    numbers = {"docstatus": sa.Integer(), "total_repair_cost": sa.Numeric(21, 9)}
    _write(url, "tabAsset Repair", rows, failure_date=MOMENT, completion_date=MOMENT, **numbers)
    rows = [
        {
            "name": str(asset.number),
            "asset_name": asset.name,
            "asset_category": asset.asset_class,
            "available_for_use_date": _day(asset.installed),
            "disposal_date": _day(asset.retired),
        }
        for asset in assets
    ]
    _write(url, "tabAsset", rows, available_for_use_date=sa.Date(), disposal_date=sa.Date())


def write_own_tables(url, assets, orders):
    types = dict.fromkeys(("number", "asset", "parent"), sa.Integer())
    types |= dict.fromkeys(("start", "end", "installed", "retired"), MOMENT)
    rows = [
        {**vars(order), "corrective": "Breakdown" if order.corrective else "Inspection"}
        | {"cancelled": "Cancelled" if order.cancelled else "Done"}
        for order in orders
    ]
    _write(url, "Jobs", rows, cost=sa.Float(), **types)
    _write(url, "Machines", [vars(asset) for asset in assets], **types)


@dataclass(frozen=True)
class Cmms:
    write: Callable
    server: str  # where it usually runs, as a parameter of `database_url`
    corrective_type: str | None
    lacks: str = ""  # what its tables do not hold
    prefix: str = ""  # of an asset's id
    settings: dict = field(default_factory=dict)


SYSTEMS = {
    "manwinwin": Cmms(write_manwinwin, "pyodbc", "COR", "retired_at"),
    "maximo": Cmms(write_maximo, "pyodbc", "CM", "retired_at", "NORTH/"),
    "sap_pm": Cmms(write_sap_pm, "pyodbc", "M2", "cost parent_id retired_at"),
    "eam": Cmms(write_eam, "pyodbc", "BRKD", "cost", "ORG/"),
    "odoo": Cmms(write_odoo, "postgres", "corrective", "time_of_day failure_mode cost parent_id"),
    "erpnext": Cmms(write_erpnext, "mariadb", None, "work_type failure_mode parent_id"),
    "sql": Cmms(
        write_own_tables,
        "pyodbc",
        "Breakdown",
        settings={
            "table": "Jobs",
            "columns": {
                "order_id": "number",
                "asset_id": "asset",
                "started_at": "start",
                "ended_at": "end",
                "work_type": "corrective",
                "status": "cancelled",
                "failure_mode": "mode",
            },
            "asset_table": "Machines",
            "asset_columns": {
                "asset_id": "number",
                "asset_name": "name",
                "parent_id": "parent",
                "installed_at": "installed",
                "retired_at": "retired",
            },
        },
    ),
}
