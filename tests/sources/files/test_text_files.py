"""Encodings, separators and layouts of text files."""

import pytest

from bathtub.model.errors import BathtubError
from bathtub.sources.files import limits
from bathtub.sources.files.table import read_table
from tests.support.exports import (
    FAILURES,
    HISTORY,
    clean_lines,
    failures_in,
    lines_of,
    read,
    said,
    save,
    set_aside_in,
)


@pytest.mark.parametrize(
    ("encoding", "text"),
    [
        ("utf-8-sig", "Łódź 泵"),
        ("utf-16", "Łódź 泵"),
        ("utf-16-le", "Bomba nº"),
        ("utf-16-be", "Bomba nº"),
        ("utf-32", "Łódź 泵"),
        ("cp1252", "Compresseur à côté, 5 €"),
        ("cp1250", "Sprężarka główna"),
        ("cp850", "Kühlgebläse"),
        ("mac_roman", "Máquina de fundição"),
        ("cp1251", "Насос охлаждающей воды"),
        ("cp949", "냉각수 펌프 고장 수리"),
        ("cp932", "冷却水ポンプの故障"),
        ("gb18030", "冷却水泵故障维修"),
    ],
)
def test_the_encoding_is_detected(tmp_path, encoding, text):
    lines = lines_of("Asset;Started;Type;Description", "{o.asset};{o.at};{o.type};" + text)
    assert set(read_table(save(tmp_path, lines, encoding=encoding)).column("Description")) == {text}


def test_rows_added_in_another_encoding_are_read_with_the_rest(tmp_path):
    path = tmp_path / "mixed.csv"
    path.write_bytes(b"Name;Art\n" + "Lüfter;Störung\n".encode() * 5 + "Lüfter;Störung\n".encode("cp1252"))
    assert read_table(path).column("Art").tolist() == ["Störung"] * 6


@pytest.mark.parametrize("separator", [";", "\t", "|", ", ", " ; "])
@pytest.mark.parametrize("newline", ["\r\n", "\r", "\r\r\n"])
def test_the_separator_and_line_ending_are_detected(tmp_path, separator, newline):
    table = read_table(
        save(tmp_path, [line.replace(",", separator) for line in clean_lines()], newline=newline)
    )
    assert table.column("Asset").to_dict() == {row: order.asset for row, order in enumerate(HISTORY, 2)}


def _pipe_list(lines):
    rows = ["|" + "|".join(cell.ljust(20) for cell in line.split(",")) + "|" for line in lines]
    rule = "-" * len(rows[0])
    page = ["21.12.2024     Display PM orders: List of Orders      1", rule, rows[0], f"|{rule[2:]}|"]
    return [*page, *rows[1:40], rule, "\f", *page, *rows[40:], rule]


def _aligned(lines):
    rows = [" ".join(cell.ljust(17) for cell in line.split(",")) for line in lines]
    return [rows[0], " ".join(["-" * 17] * 4), *rows[1:], "", "(72 rows affected)"]


LAYOUTS = {
    "a sep= line": lambda lines: ["sep=^", *(line.replace(",", "^") for line in lines)],
    "titles": lambda lines: ["Work orders, plant 1", "Asset:,all,Date:,2024-09-01", "", *lines],
    "comments": lambda lines: ["# exported 2024-09-01; by admin", *lines],
    "a header on each page": lambda lines: [*lines[:30], "", lines[0], *lines[30:]],
    "empty rows and columns": lambda lines: [",,,,,,", *(f",{line},,\n,,,,,," for line in lines), "\x1a"],
    "a separator after each row": lambda lines: [lines[0], *(f"{line}," for line in lines[1:])],
    "a last column without a name": lambda lines: [lines[0], *(f"{line},x" for line in lines[1:])],
    "short rows": lambda lines: [f"{lines[0]},Remarks,Cost", *lines[1:]],
    "every cell quoted": lambda lines: ['"' + line.replace(",", '", "') + '"' for line in lines],
    "every row quoted": lambda lines: [f'"{line}"' for line in lines],
    "cells kept from Excel": lambda lines: ['="' + line.replace(",", '",="') + '"' for line in lines],
    "SAP's ruled list": _pipe_list,
    "sqlcmd's columns": _aligned,
    "a Markdown table": lambda lines: [
        f"| {row.replace(',', ' | ')} |" for row in [lines[0], "-,-,-,-", *lines[1:]]
    ],
    "footers": lambda lines: [*lines, "Total,,,", "72,,,", "Printed by admin"],
    "subtotals": lambda lines: [*lines[:9], ",Pump 1 Total,,", *lines[9:], "72,Grand Total,,"],
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_any_layout_gives_the_same_failures(tmp_path, layout):
    extract = read(save(tmp_path, LAYOUTS[layout](clean_lines())))
    assert failures_in(extract) == FAILURES
    assert len(extract.assets) == 3
    assert set(set_aside_in(extract).values()) <= {"unreadable_row"}


def _described(**descriptions):
    return lines_of(
        "Order,Asset,Description,Started,Type",
        lambda o: f"{o.id},{o.asset},{descriptions.get(o.id.replace('-', ''), 'leak')},{o.at},{o.type}",
    )


def test_a_cell_of_several_lines_is_one_row(tmp_path):
    extract = read(save(tmp_path, _described(WO1001='"seal, ""big""\nand\n\nbearing"')))
    assert extract.orders["description"][0] == 'seal, "big"\nand\n\nbearing'
    assert extract.orders["file_row"].tolist() == list(range(2, 74))


@pytest.mark.parametrize(
    "descriptions",
    [
        {"WO1002": '"never closed'},
        {"WO1002": '"opened here', "WO1009": 'pipe of 12"'},
        {"WO1002": '"the "big" one"'},
        {"WO1002": r'"the \"big, red\" one"'},
        {"WO1002": '"C:\\temp\\"'},
    ],
)
def test_stray_quotation_marks_swallow_no_rows(tmp_path, descriptions):
    assert failures_in(read(save(tmp_path, _described(**descriptions)))) == FAILURES


def test_a_row_whose_cells_have_shifted_is_set_aside(tmp_path):
    extract = read(save(tmp_path, _described(WO1002="seal, bearing")))
    assert set_aside_in(extract) == {3: "unreadable_row"}


def test_an_unquoted_separator_after_the_columns_that_matter_costs_only_the_cost(tmp_path):
    lines = lines_of("Asset,Started,Type,Description,Cost", "{o.asset},{o.at},{o.type},leak,5")
    lines[2] = lines[2].replace("leak", "bearings 1,2")
    extract = read(save(tmp_path, lines))
    assert failures_in(extract) == FAILURES
    assert extract.orders["cost"].isna().tolist() == [row == 1 for row in range(72)]
    assert "row 3" in said(extract)


def test_a_pipe_in_a_ruled_list_stays_in_its_cell(tmp_path):
    assert failures_in(read(save(tmp_path, _pipe_list(_described(WO1002="a|b"))))) == FAILURES


def test_columns_of_one_name_are_told_apart(tmp_path):
    assert read_table(save(tmp_path, ["Date,Date,,Date", "1,2,3,4"])).names == [
        "Date",
        "Date (2)",
        "column C",
        "Date (3)",
    ]


def test_a_header_of_two_rows_is_joined(tmp_path):
    lines = [
        ",,End,,Start,",
        *lines_of("Asset,Type,Date,Time,Date,Time", "{o.asset},{o.type},{o.at:%F},23:59,{o.at:%F,%R}"),
    ]
    assert failures_in(read(save(tmp_path, lines))) == FAILURES


def test_flags_overrule_the_guesses(tmp_path):
    lines = ["Asset~Date~Type", *(line.replace(",", "~") for line in clean_lines())]
    path = save(tmp_path, lines, encoding="cp037")
    assert failures_in(read(path, encoding="cp037", separator="~", header_row=2)) == FAILURES


@pytest.mark.parametrize(
    ("contents", "cause"),
    [
        (b"", "is empty"),
        (b"Asset,Started,Type\n", "is empty"),
        (b"%PDF-1.7", "PDF"),
        (bytes(range(256)) * 9, "neither text nor a workbook"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "damaged"),
        (b"<html><body>Please log in</body></html>", "no table"),
        ("Asset,Started".encode("utf-16")[:-1], "cut short"),
    ],
)
def test_what_is_no_table_is_refused(tmp_path, contents, cause):
    (tmp_path / "orders.csv").write_bytes(contents)
    with pytest.raises(BathtubError, match=cause):
        read(tmp_path / "orders.csv")


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"encoding": "klingon"}, "no encoding"),
        ({"separator": "ab"}, "no separator"),
        ({"sheet": "Data"}, "no sheets"),
        ({"header_row": 500}, "--header-row"),
        ({"columns": {"asset_id": "Aset"}}, "Did you mean 'Asset'"),
    ],
)
def test_a_wrong_flag_is_named(tmp_path, settings, cause):
    with pytest.raises(BathtubError, match=cause):
        read(save(tmp_path, clean_lines()), **settings)


def test_a_mistyped_file_name_gets_a_suggestion(tmp_path):
    save(tmp_path, clean_lines())
    with pytest.raises(BathtubError, match=r"Did you mean 'orders\.csv'"):
        read(tmp_path / "order.csv")


@pytest.mark.parametrize("limit", ["MOST_BYTES", "MOST_ROWS", "MOST_COLUMNS", "MOST_CELLS"])
def test_a_file_beyond_a_limit_is_refused(tmp_path, monkeypatch, limit):
    monkeypatch.setattr(limits, limit, 3)
    with pytest.raises(BathtubError, match="the limit is 3"):
        read(save(tmp_path, clean_lines()))


def test_files_of_a_pattern_are_one_list_whatever_their_form(tmp_path):
    folder = tmp_path / "exports [2024]"
    folder.mkdir()
    save(folder, clean_lines()[:41], "a.csv")
    later = lines_of("TYPE;started;Asset;Order", "{o.type};{o.at:%d.%m.%Y %R};{o.asset};{o.id}", HISTORY[38:])
    save(folder, later, "b.csv", "utf-16")
    save(folder, clean_lines()[:1], "c.csv")
    extract = read(folder / "*.csv")
    assert failures_in(extract) == FAILURES
    assert set_aside_in(extract) == {2: "repeated_row", 3: "repeated_row"}
    assert set(extract.orders.dropna(subset="set_aside")["detail"]) == {"(in b.csv)"}
    assert "no rows: c.csv" in said(extract)


def test_a_file_of_other_columns_among_several_is_refused(tmp_path):
    save(tmp_path, clean_lines(), "a.csv")
    save(tmp_path, ["Part,Price", "seal,4"], "b.csv")
    with pytest.raises(BathtubError, match=r"b\.csv has other columns"):
        read(tmp_path / "*.csv")


def test_a_file_for_each_asset_needs_no_asset_column(tmp_path):
    for asset in {order.asset for order in HISTORY}:
        own = [order for order in HISTORY if order.asset == asset]
        save(tmp_path, lines_of("Started,Type", "{o.at},{o.type}", own), f"{asset}.csv")
    assert failures_in(read(tmp_path / "*.csv", columns={"asset_id": "(file)"})) == FAILURES
