"""False alarms and power of the verdicts on classes and failure modes, and of the after-preventive flag.

python -m benchmarks.groups [classes] [modes] [preventive]
"""

import sys

import numpy as np

from benchmarks.forecasts import row, shares
from tests.support.group_trials import (
    ALARMS,
    ClassTruth,
    PlanTruth,
    class_verdicts,
    flagged_after_preventive,
    with_modes,
)

REPEATS = 1000
CLASSES = {
    "steady, 30 assets, 3 failures each": ClassTruth(),
    "steady, 8 assets, 3 failures each": ClassTruth(assets=8),
    "steady, 10 assets, 30 failures each": ClassTruth(assets=10, failures=30),
    "steady, 10 assets, dates only, a failure every 6 days": ClassTruth(10, 30, dates_only=True, days=182),
    "steady, 10 assets, one shift, a failure every 6 days": ClassTruth(10, 30, one_shift=True, days=182),
    "steady, 30 assets that quietly leave": ClassTruth(failures=6, leaving=True),
    "six times the rate at first, then steady, 10 assets, 20 each": ClassTruth(
        10, 20, rate=lambda u: np.where(u < 0.1, 6, 1)
    ),
    "β = 2, 30 assets, 3 failures each": ClassTruth(beta=2),
    "β = 2, 8 assets, 3 failures each": ClassTruth(assets=8, beta=2),
    "β = 0.6, 30 assets, 3 failures each": ClassTruth(beta=0.6),
    "rate rises fivefold, 30 assets, 6 failures each": ClassTruth(failures=6, rate=lambda u: 5**u),
}
MODES = {
    "1 random mode": {"random_modes": 1},
    "4 random modes": {"random_modes": 4},
    "4 random modes, dates only, a failure every 3 days": {
        "random_modes": 4,
        "mean_days": 12,
        "dates_only": True,
    },
    "3 random modes and one with β = 3, renewed by its own repair": {
        "random_modes": 3,
        "wearing": "same_mode",
    },
    "3 random modes and one with β = 3, renewed by any repair": {"random_modes": 3, "wearing": "any_failure"},
}
PLANS = {
    "no harm, work every 4 weeks": PlanTruth(),
    "no harm, 300 failures": PlanTruth(mean_days=6),
    "no harm, weekly work, one shift": PlanTruth(mean_days=10, every_days=7, one_shift=True),
    "no harm, dates only": PlanTruth(mean_days=6, dates_only=True),
    "no harm, bunched failures": PlanTruth(kind="echoing"),
    "no harm, bunched failures, work the day after each": PlanTruth(kind="echoing", timing="after failures"),
    "no harm, β = 0.6, work the day after each failure": PlanTruth(beta=0.6, timing="after failures"),
    "no harm, β = 3, work once 4 weeks have passed": PlanTruth(beta=3, timing="when quiet"),
    "no harm, rising rate, work starts half way": PlanTruth(
        mean_days=15, kind="rising", timing="from half way"
    ),
    "15 % of jobs bring on a failure": PlanTruth(harm=0.15),
    "30 % of jobs bring on a failure": PlanTruth(harm=0.3),
    "30 %, dates only": PlanTruth(harm=0.3, dates_only=True),
}


def classes():
    print("| truth | wear-out | infant mortality | useful life | interval covers β |\n|---|---|---|---|---|")
    for seed, (name, truth) in enumerate(CLASSES.items()):
        table = class_verdicts(truth, REPEATS, seed)
        fitted = table[table["beta"].notna()]
        covers = ((fitted["beta_lower"] <= truth.beta) & (truth.beta <= fitted["beta_upper"])).mean()
        phases = (f"{100 * (table['phase'] == phase).mean():.1f} %" for phase in (*ALARMS, "useful_life"))
        row(name, *phases, *shares([covers]))


def modes():
    print("| truth | assets with a false alarm | wearing mode found | its median β | asset itself wear-out |")
    print("|---" * 5 + "|")
    for seed, (name, truth) in enumerate(MODES.items()):
        tables = with_modes(REPEATS, seed=seed, **truth)
        table = tables["mode_verdicts"]
        seal = table[table["failure_mode"] == "seal"]
        alarms = table[(table["failure_mode"] != "seal") & table["phase"].isin(ALARMS)]["asset_id"].nunique()
        found, whole = shares(
            (each["phase"] == "wear_out").mean() for each in (seal, tables["asset_verdicts"])
        )
        power = (found, f"{seal['beta'].median():.2f}", whole) if len(seal) else [""] * 3
        row(name, f"{100 * alarms / REPEATS:.1f} %", *power)


def preventive():
    print("| truth | flagged |\n|---|---|")
    for seed, (name, truth) in enumerate(PLANS.items()):
        row(name, f"{100 * flagged_after_preventive(truth, REPEATS, seed):.1f} %")


PARTS = {"classes": classes, "modes": modes, "preventive": preventive}

if __name__ == "__main__":
    for part in sys.argv[1:] or PARTS:
        PARTS[part]()
        print()
