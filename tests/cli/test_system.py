import csv
import io
from pathlib import Path

import pytest

from tests.support.diagrams import EXAMPLES

PUMP = "pump = { failure_rate = 0.01 }\n"


def diagram(blocks, encoding="utf-8"):
    Path("line.toml").write_text(f"hours = [50, 100]\n[blocks]\n{blocks}\n", encoding=encoding)
    return "line.toml"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_the_json_has_each_composite_block_and_needs_no_settings(bathtub, encoding):
    file = diagram(PUMP + 'pair = { series = ["pump", "pump"] }', encoding)
    (pair,) = bathtub("system", file, "--format", "json").json
    assert (pair["name"], pair["mttf_hours"]) == ("pair", pytest.approx(50))
    assert pair["reliability"] == [
        {"hours": 50, "value": pytest.approx(0.36787944)},
        {"hours": 100, "value": pytest.approx(0.13533528)},
    ]


@pytest.mark.parametrize("plant", ["tannery", "metalworking", "cable", "water"])
def test_each_example_prints_within_80_columns(bathtub, plant):
    shown = bathtub("system", EXAMPLES / f"{plant}.toml")
    assert (shown.status, shown.err) == (0, "")
    assert {"tannery": "113.8", "metalworking": "81.15", "cable": "172.4", "water": "98.23"}[
        plant
    ] in shown.out
    assert max(map(len, shown.out.splitlines())) <= 80


def test_a_block_of_fixed_reliabilities_has_no_mean_life(bathtub):
    (plant,) = bathtub("system", EXAMPLES / "metalworking.toml", "--block", "plant", "--format", "json").json
    assert plant["mttf_hours"] is None


def test_what_if_questions_are_answered_in_the_table_and_in_csv(bathtub):
    asked = ["system", EXAMPLES / "tannery.toml", "--block", "two_lines", "--hours", 50]
    asked += ["--target", 0.9, "--spares", "--compare", "line"]
    words = " ".join(bathtub(*asked).out.split())
    for expected in ("two_lines line parallel 15", "line splitter 10.44", "two_lines +62.8 +85.2"):
        assert expected in words
    line, two = csv.DictReader(io.StringIO(bathtub(*asked, "--format", "csv").out))
    assert (line["block"], line["active_copies"], two["best_spare"]) == ("line", "15", "splitter")


def test_varying_a_rate_gives_the_figures_and_a_plot(bathtub):
    asked = ["system", EXAMPLES / "cable.toml", "--vary", "electrical.repair_rate"]
    rows = {row["factor"]: row for row in bathtub(*asked, "--plot", "rate.svg", "--format", "json").json}
    assert rows[1]["mttf_hours"] == pytest.approx(172.4301, abs=5e-5)
    assert rows[2]["availability"] == pytest.approx(0.951103 / (1 - 0.01347613 / 2), abs=1e-6)
    assert "electrical: jobs completed per hour" in Path("rate.svg").read_text(encoding="utf-8")
    assert "95.76" in bathtub(*asked).out


def test_a_blocks_name_stays_text(bathtub):
    file = diagram(PUMP + '"=[red]a\\u001b" = { series = ["pump"] }')
    assert "=[red]a\ufffd" in bathtub("system", file).out
    assert "'=[red]a" in bathtub("system", file, "--format", "csv").out


@pytest.mark.parametrize(
    ("blocks", "said"),
    [
        ('a = { series = ["b"] }\nb = { parallel = ["a", "pump"] }', "is a part of itself: a → b → a"),
        ('a = { series = ["pmup"] }', "'a' names 'pmup', which is no block. Did you mean 'pump'?"),
        ('a = { k = 3, of = ["pump", "pump"] }', "blocks.a: k = 3 is impossible"),
        ('a = { k = 0, of = ["pump"] }', "blocks.a: k = 0 is impossible"),
        ('a = { k = 1.5, of = ["pump", "pump"] }', "blocks.a.k"),
        ('a = { of = ["pump"] }', "blocks.a: k and of go together"),
        ('a = { paralel = ["pump"] }', "Did you mean 'parallel'?"),
        ('a = { series = ["pump"], parallel = ["pump"] }', "both series and parallel"),
        ('a = { series = ["pump"], switch = 0.5 }', "switch does not go with series"),
        ("a = { series = [] }", "blocks.a.series"),
        ("a = { paths = [[]] }", "blocks.a.paths"),
        ("a = 0.9", "blocks.a: a block is a table"),
        ("a = {}", "blocks.a: it needs"),
        ('a = { asset = "" }', "blocks.a.asset"),
        ("a = { reliability = 80 }", "blocks.a.reliability"),
        ("a = { failure_rate = nan }", "blocks.a.failure_rate"),
        ("a = { weibull = { beta = 2 } }", "weibull needs { beta = ..., eta = ... }"),
        ("a = { weibull = { beta = -2, eta = 1 } }", "blocks.a: beta must be above zero"),
        ("a = { weibull = { beta = inf, eta = 1 } }", "blocks.a: beta must be a finite number"),
        ('a = { standby = ["pump"], copies = 1001 }', "the limit for its kind is 1,000"),
        (
            "\n".join(f"b{n} = {{ reliability = 1 }}" for n in range(1000)),
            "1,001 blocks, and the limit is 1,000",
        ),
        ('a = { asset = "DIV-0256" }', "The block 'a' needs the fit of the asset 'DIV-0256'"),
    ],
    ids=lambda text: text[:40],
)
def test_a_wrong_diagram_is_an_error_that_names_the_block(bathtub, blocks, said):
    refused = bathtub("system", diagram(PUMP + blocks))
    assert (refused.status, refused.out) == (2, "")
    assert said in refused.err


@pytest.mark.parametrize(
    ("options", "said"),
    [
        (["--target", "90"], "between 0 and 1"),
        (["--hours", "-1"], "zero or more"),
        (["--block", "machin"], "Did you mean 'machine'?"),
        (["--vary", "termal"], "Did you mean 'thermal'"),
        (["--plot", "out.png"], "--vary KIND"),
        (["--vary", "thermal", "--plot", "out.doc"], ".png"),
        (["--asset", "DIV-0256"], "either a diagram"),
    ],
)
def test_a_wrong_option_says_the_way_out(bathtub, options, said):
    refused = bathtub("system", EXAMPLES / "cable.toml", *options)
    assert refused.status == 2
    assert said in refused.err
