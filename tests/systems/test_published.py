"""The four example plants against the figures recomputed from their studies with SciPy."""

import numpy as np
import pytest

from bathtub.systems.availability import minimum_dependability
from tests.support.diagrams import ask, example


@pytest.fixture(scope="module")
def tannery():
    return example("tannery")


@pytest.mark.parametrize(
    ("block", "percents", "mttf"),
    [
        ("line", [14.823, 4.4547, 1.5859, 0.11411, 0.0058431], 25.048),
        ("two_lines", [27.448, 8.7110, 3.1466, 0.22808, 0.011686], 40.776),
        ("fifteen_lines", [90.987, 49.518, 21.320, 1.6980, 0.087611], 113.846),
        ("clamp_then_two", [27.135, 8.6590, 3.1370, 0.22798, 0.011685], 40.333),
        ("line_and_standby", [35.664, 12.985, 5.0743, 0.40260, 0.020722], 50.096),
        ("clamp_then_standby", [34.474, 12.531, 4.9044, 0.39218, 0.020380], 48.730),
    ],
)
def test_each_tannery_layout_has_its_reliability_and_mean_life(tannery, block, percents, mttf):
    assert [float(f"{100 * value:.5g}") for value in tannery.reliability(block)] == percents
    assert round(tannery.mttf_hours(block), 3) == mttf


def test_fifteen_lines_are_the_fewest_that_reach_90_percent_at_50_hours(tannery):
    for target, copies, reached in ((0.9, 15, 0.90987), (0.89, 14, 0.89419)):
        needed = ask(tannery, "two_lines", target=target)["copies_needed"][0]
        assert (needed["of"], needed["hours"], needed["copies"]) == ("line", 50, copies)
        assert needed["reliability"] == pytest.approx(reached, abs=5e-6)


def test_the_metalworking_plant_has_a_reliability_and_no_mean_life():
    plant = example("metalworking")
    assert plant.reliability("plant") == pytest.approx([0.811517], abs=5e-7)
    assert plant.mttf_hours("plant") is None


def test_the_cable_machine_has_its_shares_of_time_and_jobs_per_hour():
    machine = ask(example("cable"), "machine")
    kinds = machine["availability"]["states"][1:]
    assert machine["mttf_hours"] == pytest.approx(172.4301, abs=5e-5)
    assert machine["availability"]["steady_state"] == pytest.approx(0.951103, abs=5e-7)
    assert [kind["share_of_time"] for kind in kinds] == pytest.approx(
        [0.00158354, 0.01005040, 0.01347613, 0.00194770, 0.01715426, 0.00468519], abs=5e-9
    )
    assert [kind["jobs_per_hour"] for kind in kinds] == pytest.approx(
        [0.00135345, 0.00044108, 0.00202893, 0.00037158, 0.00233412, 0.00084871], abs=5e-9
    )


@pytest.mark.parametrize(
    ("block", "shares"),
    [
        ("sand", [0.97794358, 0.02173208, 0.00032196, 0.00000238]),
        ("precision", [0.98240469, 0.01759531]),
        ("carbon", [0.99111181, 0.00880988, 0.00007831]),
    ],
)
def test_each_water_subsystem_has_its_chances_of_units_down(block, shares):
    states = ask(example("water"), block)["availability"]["states"]
    assert [state["share_of_time"] for state in states] == pytest.approx(shares, abs=5e-9)


def test_the_water_plant_has_its_chances_of_running_and_of_every_unit_up():
    plant = ask(example("water"), "plant")["availability"]
    assert (plant["steady_state"], plant["all_up"]) == pytest.approx((0.982325, 0.952197), abs=5e-7)


def test_minimum_dependability_follows_the_formula_and_its_limit_at_one():
    found = minimum_dependability(np.array([45.04, 111.86, 56.31, 1]))
    assert found == pytest.approx([0.979636, 0.991433, 0.983489, 1 - np.exp(-1)], abs=5e-7)
