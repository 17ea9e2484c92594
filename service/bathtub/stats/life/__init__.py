"""Life-data analysis of one sample, on the estimators that the nightly run uses. See docs/life-data.md."""

from bathtub.stats.life.checks import LifeDataError
from bathtub.stats.life.data import LifeData
from bathtub.stats.life.fitted import Estimate, Fit
from bathtub.stats.life.fitting import Ranking, fit, rank_distributions
from bathtub.stats.life.goodness import GoodnessOfFit, goodness_of_fit
from bathtub.stats.life.recurrence import mean_cumulative_function
from bathtub.stats.life.survival import Steps, TimeOnTest, kaplan_meier, total_time_on_test
from bathtub.stats.life.trends import Trends, trend_tests

__all__ = [
    "Estimate",
    "Fit",
    "GoodnessOfFit",
    "LifeData",
    "LifeDataError",
    "Ranking",
    "Steps",
    "TimeOnTest",
    "Trends",
    "fit",
    "goodness_of_fit",
    "kaplan_meier",
    "mean_cumulative_function",
    "rank_distributions",
    "total_time_on_test",
    "trend_tests",
]
