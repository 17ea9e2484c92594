"""The phase of a class or of a failure mode, and its words."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from bathtub.assessment.phases import choose_words
from bathtub.model.words import Basis, Phase, Trend
from bathtub.stats.segments import Flags, Floats
from bathtub.stats.shape_grid import SHAPES, CommonShape

_FLAT_BETAS = (0.55, 1.65)
_SLIGHT = (0.85, 1.2)


@dataclass(frozen=True)
class GroupEvidence:
    """One value per class or mode."""

    enough: Flags
    direction: Floats  # of the rate: 1 rising, -1 falling, 0 steady
    trend_p: Floats
    shape: CommonShape
    departs: Flags  # the shape differs from 1 by more than chance, with all the tests allowed for
    may_trend: Flags  # no trend is shown, and yet the rate cannot be called steady
    has_plan: Flags
    since: list[str]  # what the risk is measured from
    evidence: list[str]  # what the verdict rests on, or what it lacks


def group_verdicts(groups: GroupEvidence) -> dict[str, object]:
    """The columns that `class_verdicts` and `mode_verdicts` share."""
    shape, enough = groups.shape, groups.enough
    trending = enough & (groups.direction != 0)
    # Failures as even as that are more likely routine work, logged as corrective.
    readable = enough & ~trending & (shape.beta < 0.99 * SHAPES[-1])
    rises = np.where(trending, groups.direction > 0, readable & groups.departs & (shape.lower > 1))
    falls = np.where(trending, groups.direction < 0, readable & groups.departs & (shape.upper < 1))
    flat = readable & (shape.lower >= _FLAT_BETAS[0]) & (shape.upper <= _FLAT_BETAS[1])
    flat &= (shape.lower <= 1) & (shape.upper >= 1) & ~groups.may_trend
    phase = choose_words(
        (~enough, Phase.INSUFFICIENT_DATA),
        (rises, Phase.WEAR_OUT),
        (falls, Phase.INFANT_MORTALITY),
        (flat, Phase.USEFUL_LIFE),
        (enough, Phase.UNDETERMINED),
    )
    beta, lower, upper = (np.where(readable, each, np.nan) for each in (shape.beta, shape.lower, shape.upper))
    cases = [each.tolist() for each in (phase, trending, groups.has_plan, beta)]
    words = {
        "phase": phase,
        "basis": choose_words((trending, Basis.TREND), (rises | falls | flat, Basis.SHAPE)),
        "reason": list(map(_reason, *cases, lower.tolist(), upper.tolist(), groups.since, groups.evidence)),
        "action": list(map(_action, *cases)),
        "trend": choose_words(
            (trending & rises, Trend.DETERIORATING), (trending, Trend.IMPROVING), (enough, Trend.STEADY)
        ),
    }
    return {
        **{name: pd.array(values, dtype="str") for name, values in words.items()},
        "beta": beta,
        "beta_lower": lower,
        "beta_upper": upper,
        "trend_p": np.where(enough, groups.trend_p, np.nan),
    }


def _reason(
    phase: str,
    trending: bool,
    has_plan: bool,
    beta: float,
    lower: float,
    upper: float,
    since: str,
    evidence: str,
) -> str:
    if phase == Phase.INSUFFICIENT_DATA:
        return f"Too few failures for a verdict ({evidence})."
    if trending:
        return (
            f"Failures are {'coming faster' if phase == Phase.WEAR_OUT else 'becoming rarer'} ({evidence})."
        )
    if math.isnan(beta):
        return f"The intervals allow no Weibull fit, as when work is logged on a schedule ({evidence})."
    shape = f"β {beta:.2f}, 95 % interval {lower:.2f} to {upper:.2f}; {evidence}"
    if phase == Phase.WEAR_OUT:
        return f"The risk grows with the time since {since} ({shape})."
    if phase == Phase.INFANT_MORTALITY:
        return f"Failures bunch soon after {since} ({shape})."
    if phase == Phase.USEFUL_LIFE:
        return f"Failures come at random, at a steady rate{' under the current plan' * has_plan} ({shape})."
    chance = ", as one of several modes may stand out by chance" if lower > 1 or upper < 1 else ""
    return f"The evidence on trend and shape is too weak{chance} ({shape})."


def _action(phase: str, trending: bool, has_plan: bool, beta: float) -> str:
    keep = "Keep the current plan" if has_plan else "Change nothing on this evidence"
    if phase in (Phase.INSUFFICIENT_DATA, Phase.UNDETERMINED):
        return f"{keep}, and go on recording each failure."
    if phase != Phase.USEFUL_LIFE and _SLIGHT[0] < beta < _SLIGHT[1]:
        return f"{keep}: the effect is real, but too slight to plan around."
    if phase == Phase.WEAR_OUT:
        return (
            "Find what is degrading, and weigh an overhaul."
            if trending
            else "Renew the wearing part at a fixed interval."
        )
    if trending:
        return f"{keep} while the rate falls; replacement will not help."
    remedy = (
        "check repair quality and spare parts" if phase == Phase.INFANT_MORTALITY else "monitor condition"
    )
    start = "Keep the preventive work; under the current plan, more" if has_plan else "More"
    return f"{start} fixed-interval replacement will not help: {remedy}."
