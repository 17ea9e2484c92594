import numpy as np
import pytest
from pytest import approx
from scipy import stats

from bathtub.stats.life import (
    LifeData,
    LifeDataError,
    kaplan_meier,
    mean_cumulative_function,
    total_time_on_test,
    trend_tests,
)
from tests.support.life_samples import INSPECTED, sample


def test_kaplan_meier_agrees_with_survfit_on_log_log_bounds():
    curve = kaplan_meier(sample([9, 13, 18, 23, 31, 34, 48], [13, 28, 45, 161]))
    assert curve.at_risk.tolist() == [11, 10, 8, 7, 5, 4, 2]
    assert curve.value[[1, -1]] == approx([0.8181818182, 0.1840909091])
    assert curve.lower[[1, -1]] == approx([0.44742861468, 0.01173848012])
    assert curve.upper[[1, -1]] == approx([0.9511622286, 0.5250148427])


def test_failures_found_at_inspections_count_at_the_inspection():
    assert kaplan_meier(INSPECTED).value == approx(1 - np.array([2, 7, 16, 22, 26]) / 33)


def test_overlapping_intervals_get_turnbulls_estimate_as_in_survfit():
    curve = kaplan_meier(LifeData([3, 4, 5, 7, 3, 6, 8], [1, 1, 1, 1, 1, 0, 1], after=[0, 1, 2, 4, 3, 6, 5]))
    assert curve.times.tolist() == [3, 7]
    assert curve.value == approx([3 / 7, 0], abs=1e-4)
    assert "no bounds" in curve.notes[0]


def test_total_time_on_test_counts_the_time_of_suspended_units():
    curve = total_time_on_test(sample([10, 30, 30], [20, 50]))
    assert curve.total.tolist() == [50, 120]
    assert [*curve.scaled, *curve.share_of_failures] == approx([50 / 120, 1, 1 / 3, 1])


def test_the_mean_cumulative_function_agrees_with_the_robust_variance_of_survfit():
    curve = mean_cumulative_function(
        list("aaabbcdddd"), [5, 12, 20, 12, 15, 10, 3, 8, 17, 25], [1, 1, 0, 1, 0, 0, 1, 1, 1, 0]
    )
    assert curve.value == approx([0.25, 0.5, 0.75, 1.416666667, 1.916666667])
    errors = np.log(curve.upper / curve.value) * curve.value / stats.norm.ppf(0.975)
    assert errors == approx([0.2165063509, 0.25, 0.4145780988, 0.2815713185, 0.4032564206])
    assert curve.lower * curve.upper == approx(curve.value**2)


def test_one_unit_has_a_curve_but_no_bounds_and_says_so():
    curve = mean_cumulative_function([7, 7, 7], [1, 4, 9], [1, 1, 0])
    assert curve.value.tolist() == [1, 2]
    assert np.isnan(curve.lower).all()
    assert "how the units differ" in curve.notes[0]


def test_a_unit_without_an_end_is_mentioned():
    assert "no end (1 of 2)" in mean_cumulative_function(list("aab"), [1, 9, 4], [1, 0, 1]).notes[-1]


def test_a_failure_that_ends_the_observation_is_left_out_of_the_laplace_test():
    found = trend_tests(["a"] * 5, [100, 50, 80, 90, 96], [1] * 5)
    assert found.laplace == approx([(79 / 100 - 0.5) * np.sqrt(12 * 4)])
    assert found.laplace_p == approx(2 * stats.norm.sf(found.laplace))
    assert found.unbiased_beta == approx([3 / -np.log(0.5 * 0.8 * 0.9 * 0.96)])


def test_a_trend_figure_that_is_missing_has_its_reason():
    found = trend_tests(list("aaaaa"), [0, 3, 4, 9, 10], [1, 1, 1, 1, 0])
    assert np.isnan(found.beta).all()
    assert "at age 0" in found.notes[0]


@pytest.mark.parametrize(
    ("failed", "message"), [([1, 0, 0], "more than one end"), ([1, 0, 1], "ends before")]
)
def test_a_history_that_contradicts_itself_is_refused(failed, message):
    with pytest.raises(LifeDataError, match=message):
        mean_cumulative_function(list("aaa"), [1, 2, 3], failed)
