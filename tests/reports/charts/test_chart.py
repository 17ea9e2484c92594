import math
from datetime import datetime, timedelta

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from bathtub.reports.charts.axes import date_axis, linear_axis, log_axis, weibull_axis
from bathtub.reports.charts.chart import Chart
from bathtub.reports.charts.diagram import draw_diagram


def corners(chart):
    return np.array(chart.paths[0][1].removeprefix("M").split(), dtype=int).reshape(-1, 2).tolist()


def square():
    return Chart("", "", linear_axis("", 10), linear_axis("", 10))


def test_a_linear_axis_ends_at_the_next_round_number():
    assert linear_axis("", 1128).ticks[-2:] == [(83.3, "1,000"), (100, "1,200")]
    assert [label for _, label in linear_axis("", 2, whole=True).ticks] == ["0", "1", "2"]


def test_a_weibull_is_straight_on_its_paper():
    hours = np.array([10.0, 30, 90, 270])
    across, up = log_axis("", 10, 270), weibull_axis("", 0.001, 0.99)
    slopes = np.diff(up.place(1 - np.exp(-((hours / 200) ** 2)))) / np.diff(across.place(hours))
    assert slopes == pytest.approx(slopes[0])


@given(st.floats(1e-4, 1e7), st.floats(1, 1e9), st.integers(0, 60_000))
def test_any_range_gets_a_few_labels_that_differ(lowest, ratio, days):
    first = datetime(1999, 12, 31, 17)
    for axis in (
        linear_axis("", lowest),
        log_axis("", lowest, lowest * ratio),
        date_axis(first, first + timedelta(days=days)),
    ):
        labels = [label for _, label in axis.ticks]
        assert 1 <= len(set(labels)) == len(labels) <= 8


def test_steps_run_level_and_then_rise():
    chart = square()
    chart.steps([0, 5, 10], [0, 2, 10], "ours")
    assert corners(chart) == [[0, 1000], [500, 1000], [500, 800], [1000, 800], [1000, 0]]


def test_a_hundred_thousand_points_are_thinned_and_keep_their_shape():
    chart, x = square(), np.linspace(0, 10, 100_000)
    chart.line(x, x**2 / 10, "ours")
    chart.points(x, x**2 / 10, "ours")
    drawn = np.array(corners(chart))
    assert len(drawn) <= 402 and len(chart.dots) <= 162
    assert drawn[[0, -1]].tolist() == [[0, 1000], [1000, 0]]
    assert np.interp(500, *drawn.T) == pytest.approx(750, abs=2)


def test_values_that_cannot_be_drawn_are_left_out():
    chart = square()
    chart.line([0, 1, 2, 3], [math.inf, 5, None, 10], "ours")
    chart.line([0, 1], [None, None], "classic", "Nothing")
    assert corners(chart) == [[100, 500], [300, 0]]
    assert chart.legend == []


def diagram(**composites):
    """Each composite is its kind, its parts and its copies."""
    names = {*composites, *(part for _, parts, _ in composites.values() for part in parts)}
    blocks = {name: {"block": name, "kind": "asset"} for name in names}
    for name, (kind, _, copies) in composites.items():
        blocks[name].update(kind=kind, copies=copies)
    parts = {name: [{"part": part} for part in parts] for name, (_, parts, _) in composites.items()}
    return draw_diagram("top", blocks, parts)


def boxes(drawing, left=0, top=0):
    if not drawing.inside:
        return [(drawing.more or drawing.block["block"], left, top)]
    return [box for x, y, inner in drawing.inside for box in boxes(inner, left + x, top + y)]


def test_series_parts_stand_side_by_side_and_parallel_ones_above_each_other():
    pump, upper, lower = boxes(diagram(top=("series", ["pump", "fans"], 1), fans=("parallel", ["fan"], 2)))
    assert [pump[0], upper[0], lower[0]] == ["pump", "fan", "fan"]
    assert pump[1] < upper[1] == lower[1]
    assert upper[2] < pump[2] < lower[2]


def test_a_diagram_says_how_many_parts_it_does_not_draw():
    assert [box[0] for box in boxes(diagram(top=("parallel", ["line"], 15)))] == ["line", "14 more"]
    assert boxes(diagram(top=("series", [f"m{n}" for n in range(200)], 1)))[-1][0] == "188 more"
