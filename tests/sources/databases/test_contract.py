"""What every kind of database source must do, on SQLite and on the server that it usually runs on."""

from dataclasses import dataclass
from datetime import datetime

import pytest

from bathtub.model.errors import BathtubError
from bathtub.model.orders import ASSET_COLUMNS, ORDER_COLUMNS, OrderKind
from tests.support import extracts
from tests.support.cmms_plants import ASSETS, FAN, IDLE, LEAK, LINE, ORDERS, PUMP, SYSTEMS, UNLISTED, Cmms
from tests.support.extracts import assets_in, orders_in


def _servers(cmms):
    return ["sqlite", cmms.server, *(["mssql-python"] if cmms.server == "pyodbc" else [])]


pytestmark = pytest.mark.parametrize(
    ("kind", "database_url"),
    [(kind, server) for kind, cmms in SYSTEMS.items() for server in _servers(cmms)],
    indirect=["database_url"],
)


@dataclass
class Plant:
    url: str
    kind: str
    cmms: Cmms

    def read(self, asset_id=None, **settings):
        return extracts.read(self.url, self.kind, asset_id, **self.cmms.settings, **settings)

    def id_of(self, number):
        return f"{self.cmms.prefix}{number}"

    def has(self, what):
        return what not in self.cmms.lacks.split()

    def held(self, facts):
        return {name: value if self.has(name) else None for name, value in facts.items()}

    def moment(self, moment):
        return moment if self.has("time_of_day") else datetime(*moment.timetuple()[:3])


@pytest.fixture
def plant(kind, database_url):
    SYSTEMS[kind].write(database_url, ASSETS, ORDERS)
    return Plant(database_url, kind, SYSTEMS[kind])


def test_it_yields_every_fact_that_it_holds_and_accounts_for_every_order(plant):
    extract = plant.read()

    assert extract.live and not extract.warnings
    assert list(extract.orders) == list(ORDER_COLUMNS) and list(extract.assets) == list(ASSET_COLUMNS)
    assets = assets_in(extract)
    assert set(assets) == set(map(plant.id_of, (LINE, PUMP, FAN, IDLE, UNLISTED)))
    pump = {
        "asset_name": "Bomba Łódź 泵",
        "asset_class": "Pumps",
        "parent_id": plant.id_of(LINE),
        "installed_at": datetime(2015, 6, 1),
        "retired_at": None,
        "out_of_service": False,
    }
    assert assets[plant.id_of(PUMP)].items() >= plant.held(pump).items()
    fan = assets[plant.id_of(FAN)]
    if plant.has("retired_at"):
        assert fan["retired_at"] == datetime(2023, 9, 30)
    elif plant.kind != "sap_pm":
        assert fan["out_of_service"]

    orders = sorted(orders_in(extract), key=lambda row: (row["order_id"], row["started_at"]))
    leak = {
        "asset": plant.id_of(PUMP),
        "started_at": plant.moment(LEAK.start),
        "ended_at": plant.moment(LEAK.end),
        "work_type": plant.cmms.corrective_type,
        "failure_mode": "LEAK",
        "cost": 120.5,
        "description": "Fuga; 'óleo'",
    }
    assert orders[0].items() >= plant.held(leak).items()
    assert (orders[1]["ended_at"], orders[1]["cost"], orders[1]["description"]) == (None, None, None)
    assert [(row["order_id"], row["set_aside"]) for row in orders if row["kind"] == OrderKind.CORRECTIVE] == [
        ("1", None),
        ("2", None),
        ("4", "cancelled"),
        ("5", "no_date"),
        ("6", "no_asset"),
        ("7", None),
        ("7", "repeated_row"),
        ("8", None),
        ("9", None),
    ]
    assert len(orders) == len(ORDERS) - (not plant.has("work_type"))


def test_one_asset_reads_as_in_the_whole_and_an_unknown_one_gets_a_suggestion(plant):
    extracts.assert_each_asset_reads_alone_as_in_the_whole(plant.url, plant.kind, **plant.cmms.settings)

    with pytest.raises(BathtubError, match=f"no asset '.*1011'. Did you mean .*'{plant.id_of(FAN)}'"):
        plant.read(plant.id_of(1011))


def test_the_settings_override_what_counts_and_which_assets(plant):
    types = {"corrective": ["*"], "renewals": [plant.cmms.corrective_type]} if plant.has("work_type") else {}
    extract = plant.read(cancelled=[], exclude=[f"*{FAN}"], roll_up=plant.has("parent_id"), **types)

    orders = {row["order_id"]: row for row in orders_in(extract)}
    assert orders["4"]["set_aside"] is None
    assert orders["7"]["set_aside"] == "excluded_asset"
    assert orders["1"]["asset"] == plant.id_of(LINE if plant.has("parent_id") else PUMP)
    if types:
        assert (orders["1"]["kind"], orders["3"]["kind"]) == (OrderKind.RENEWAL, OrderKind.CORRECTIVE)
