"""What is peculiar to each CMMS."""

from datetime import datetime

import pytest

from bathtub.model.errors import BathtubError
from bathtub.model.orders import OrderKind
from tests.support.cmms_plants import ASSETS, FAN, ORDERS, PUMP, SYSTEMS, Order, eam_order, maximo_order
from tests.support.extracts import (
    assert_each_asset_reads_alone_as_in_the_whole,
    assets_in,
    column,
    orders_in,
    read,
)
from tests.support.local_servers import execute

DAY = datetime(2023, 3, 4, 8, 30)


def test_maximo_keeps_the_same_numbers_on_two_sites_apart(sqlite_url):
    orders = [maximo_order(Order(1, PUMP, DAY), SITEID=site) for site in ("NORTH", "SOUTH")]
    SYSTEMS["maximo"].write(sqlite_url, ASSETS, orders)

    assert [(row["asset"], row["set_aside"]) for row in orders_in(read(sqlite_url, "maximo"))] == [
        ("NORTH/10", None),
        ("SOUTH/10", None),
    ]
    assert_each_asset_reads_alone_as_in_the_whole(sqlite_url, "maximo")
    with pytest.raises(BathtubError, match="Did you mean 'NORTH/10'"):
        read(sqlite_url, "maximo", "10")


def test_in_maximo_a_task_never_counts_and_a_child_does_unless_its_parent_is_that_failure(sqlite_url):
    orders = [
        maximo_order(Order(1, PUMP, DAY), WORKTYPE="EM"),
        maximo_order(Order(2, PUMP, DAY), PARENT="1", ISTASK=1, WORKTYPE=None),
        maximo_order(Order(3, PUMP, DAY), PARENT="1"),
        maximo_order(Order(4, FAN, DAY), PARENT="1"),
        maximo_order(Order(5, PUMP, DAY, corrective=False)),
        maximo_order(Order(6, PUMP, DAY), PARENT="5"),
        maximo_order(Order(7, PUMP, DAY), WORKTYPE="CAP", PARENT="7"),
    ]
    SYSTEMS["maximo"].write(sqlite_url, ASSETS, orders)

    extract = read(sqlite_url, "maximo")

    assert column(extract, "set_aside") == [None, "child_task", "child_task", None, None, None, None]
    assert (column(extract, "kind")[0], column(extract, "kind")[-1]) == (
        OrderKind.CORRECTIVE,
        OrderKind.OTHER,
    )


def test_in_eam_only_a_job_is_a_failure_and_its_child_is_not_another(sqlite_url):
    changes = [{}, {"EVT_PARENT": "0"}, {"EVT_TYPE": "PPM"}, {"EVT_TYPE": "MEC"}, {"EVT_JOBTYPE": "CM"}]
    SYSTEMS["eam"].write(
        sqlite_url, ASSETS, [eam_order(Order(n, PUMP, DAY), **one) for n, one in enumerate(changes)]
    )

    assert [(row["kind"], row["set_aside"]) for row in orders_in(read(sqlite_url, "eam"))] == [
        (OrderKind.CORRECTIVE, None),
        (OrderKind.CORRECTIVE, "child_task"),
        (OrderKind.PREVENTIVE, None),
        (OrderKind.OTHER, None),
        (OrderKind.CORRECTIVE, None),
    ]


def test_in_sap_a_breakdown_counts_whatever_its_type_and_the_notification_date_fills_in(sqlite_url):
    SYSTEMS["sap_pm"].write(sqlite_url, ASSETS, [Order(1, PUMP, DAY), Order(2, PUMP, DAY)])
    execute(
        sqlite_url,
        "UPDATE QMEL SET QMART = 'M1'",
        "UPDATE QMIH SET AUZTV = '240000' WHERE QMNUM LIKE '%1'",
        "UPDATE QMIH SET AUSVN = '00000000', MSAUS = '' WHERE QMNUM LIKE '%2'",
    )

    orders = sorted(orders_in(read(sqlite_url, "sap_pm")), key=lambda row: row["order_id"])

    assert [(row["kind"], row["started_at"]) for row in orders] == [
        (OrderKind.CORRECTIVE, datetime(2023, 3, 5)),
        (OrderKind.OTHER, datetime(2023, 3, 4)),
    ]


def test_sap_clients_are_never_mixed(sqlite_url):
    SYSTEMS["sap_pm"].write(sqlite_url, ASSETS, [Order(1, PUMP, DAY, cancelled=True)])
    execute(
        sqlite_url,
        "INSERT INTO QMEL (MANDT, QMNUM, QMART, OBJNR) SELECT '200', QMNUM, QMART, OBJNR FROM QMEL",
        "INSERT INTO QMIH (MANDT, QMNUM, EQUNR, AUSVN) SELECT '200', QMNUM, EQUNR, '20240101' FROM QMIH",
    )

    extract = read(sqlite_url, "sap_pm")

    assert [(row["asset"], row["started_at"], row["set_aside"]) for row in orders_in(extract)] == [
        ("100/10", DAY, "cancelled"),
        ("200/10", datetime(2024, 1, 1), None),
    ]
    assert 'include = ["100/*"]' in extract.warnings[0]
    assert_each_asset_reads_alone_as_in_the_whole(sqlite_url, "sap_pm")


@pytest.mark.parametrize(
    ("kind", "tables", "needed"),
    [
        ("maximo", "", {"WORKORDER": "ASSETNUM, WORKTYPE, REPORTDATE", "ASSET": "ASSETNUM"}),
        ("sap_pm", "JEST EQKT", {"QMEL": "QMNUM, QMART", "QMIH": "QMNUM, EQUNR, AUSVN", "EQUI": "EQUNR"}),
        ("eam", "", {"R5EVENTS": "EVT_OBJECT, EVT_JOBTYPE, EVT_REPORTED", "R5OBJECTS": "OBJ_CODE"}),
        (
            "odoo",
            "maintenance_equipment_category",
            {
                "maintenance_request": "equipment_id, maintenance_type, request_date",
                "maintenance_equipment": "id",
            },
        ),
        ("erpnext", "", {"tabAsset Repair": "asset, failure_date", "tabAsset": "name"}),
    ],
)
def test_a_preset_works_without_its_optional_tables_and_columns(sqlite_url, kind, tables, needed):
    SYSTEMS[kind].write(sqlite_url, ASSETS, [Order(1, PUMP, datetime(2023, 3, 4))])
    for table, columns in needed.items():
        narrowed = f'CREATE TABLE narrow AS SELECT {columns} FROM "{table}"'
        execute(sqlite_url, narrowed, f'DROP TABLE "{table}"', f'ALTER TABLE narrow RENAME TO "{table}"')
    for table in tables.split():
        execute(sqlite_url, f"DROP TABLE {table}")

    extract = read(sqlite_url, kind)

    assert [
        (row["asset"], row["kind"], row["started_at"], row["set_aside"]) for row in orders_in(extract)
    ] == [("10", OrderKind.CORRECTIVE, datetime(2023, 3, 4), None)]
    assert any("deleted notifications count" in warning for warning in extract.warnings) == (kind == "sap_pm")


def test_odoo_before_version_16_has_plain_names(sqlite_url):
    SYSTEMS["odoo"].write(sqlite_url, ASSETS, ORDERS)
    execute(
        sqlite_url,
        "UPDATE maintenance_equipment SET name = '{old} pump', active = 0 WHERE id = 10",
        """UPDATE maintenance_equipment SET name = '{"de_DE": "Lüfter"}' WHERE id = 101""",
    )

    assets = assets_in(read(sqlite_url, "odoo"))

    assert (assets["10"]["asset_name"], assets["101"]["asset_name"]) == ("{old} pump", "Lüfter")
    assert assets["10"]["out_of_service"]
    assert not assets_in(read(sqlite_url, "odoo", out_of_service=[]))["10"]["out_of_service"]


def test_erpnext_has_two_ways_to_cancel(sqlite_url):
    SYSTEMS["erpnext"].write(sqlite_url, ASSETS, [Order(n, PUMP, DAY, cancelled=n == 1) for n in range(3)])
    execute(sqlite_url, """UPDATE "tabAsset Repair" SET repair_status = 'Cancelled' WHERE name = '2'""")

    assert column(read(sqlite_url, "erpnext"), "set_aside") == [None, "cancelled", "cancelled"]
