"""Small samples that several tests of the life-data toolbox share."""

import numpy as np

from bathtub.stats.life import LifeData

BASE_TIMES, BASE_FAILED = np.array([120.0, 340, 560, 810, 1150, 1600, 400]), [1, 1, 1, 1, 1, 1, 0]
BASE = LifeData(BASE_TIMES, BASE_FAILED)
# Five inspections, one failure at a known time, and two groups of survivors.
MIXED = LifeData(
    times=[100, 200, 300, 400, 500, 150, 500, 250],
    failed=[1, 1, 1, 1, 1, 1, 0, 0],
    counts=[2, 5, 9, 6, 4, 1, 7, 2],
    after=[0, 100, 200, 300, 400, None, None, None],
)
INSPECTED = LifeData(
    [100, 200, 300, 400, 500, 500], [1, 1, 1, 1, 1, 0], [2, 5, 9, 6, 4, 7], [0, 100, 200, 300, 400, None]
)
# A life test of Wofuru-Nyenke, 2024: 60 units, stopped at the tenth failure.
RIVETED = [171, 205, 216, 251, 326, 381, 391, 491, 561, 601]


def sample(failures, suspensions=()):
    return LifeData([*failures, *suspensions], [1] * len(failures) + [0] * len(suspensions))
