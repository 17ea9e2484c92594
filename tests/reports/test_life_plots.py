import io

import numpy as np
import pytest
from pytest import approx

from bathtub.reports.life_plots import plot_curve, plot_fit
from bathtub.stats.distributions import DISTRIBUTIONS
from bathtub.stats.life import LifeData, fit, kaplan_meier
from tests.support.life_samples import BASE, MIXED


@pytest.mark.parametrize("name", DISTRIBUTIONS)
def test_the_fit_is_a_straight_line_on_its_paper_and_every_failure_is_in_view(name):
    data = LifeData(40 + 100 * np.random.default_rng(1).weibull(2.5, 30))
    paper = plot_fit(fit(data, name, beta=2 if name == "weibayes" else None)).axes[0]
    line, marks = (paper.transScale.transform(drawn.get_xydata()) for drawn in paper.lines)
    assert np.corrcoef(line.T)[0, 1] == approx(1)
    assert len(marks) == 30
    assert paper.get_ylim()[0] < marks[:, 1].min() < marks[:, 1].max() < paper.get_ylim()[1]


def test_intervals_are_drawn_under_a_title_that_is_not_taken_for_a_formula():
    figure = plot_fit(fit(MIXED, bounds="beta-binomial"), r"$\no such formula$.csv")
    figure.savefig(io.BytesIO(), format="svg")
    titles = [axes.get_title() for axes in figure.axes[:5]]
    assert titles == ["Probability plot", "Reliability", "Fraction failed (cdf)", "Density (pdf)", "Hazard"]


def test_kaplan_meier_starts_at_one_and_runs_to_the_last_age():
    steps = plot_curve(kaplan_meier(BASE)).axes[0].lines[0].get_xydata()
    assert steps[[0, 1, -1]] == approx(np.array([[0, 1], [120, 6 / 7], [1600, 0]]))
