"""When it costs least to renew something before it fails (Barlow and Hunter, 1960)."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from bathtub.stats.segments import Floats

# The cumulative hazard at the best age is sought between these. Beyond the last, nothing lives to be renewed.
_HAZARDS = (1e-12, 30.0)


@dataclass(frozen=True)
class BestRenewal:
    """The age is NaN, and the saving 0, where running to failure costs least."""

    age: Floats
    saving: Floats  # as a share of the cost per hour of running to failure


def best_renewal(beta: Floats, eta: Floats, cost_ratio: Floats) -> BestRenewal:
    """Minimises (R(T) + ratio·F(T)) / ∫₀ᵀR, where a failure costs `cost_ratio` planned renewals.

    At the minimum h(T)·∫₀ᵀR − F(T) = 1/(ratio − 1), and for β > 1 the left side rises with T.
    """

    def lived(hazard: Floats) -> Floats:
        """∫₀ᵀR as a share of the mean life."""
        return np.asarray(special.gammainc(1 / beta, hazard))

    def past_the_best(hazard: Floats) -> Floats:
        left = special.gamma(1 / beta) * hazard ** (1 - 1 / beta) * lived(hazard) + np.expm1(-hazard)
        return np.asarray(left * (cost_ratio - 1) - 1)

    low, high = (np.full(len(beta), limit) for limit in _HAZARDS)
    exists = (beta > 1) & (cost_ratio > 1) & (past_the_best(high) > 0)
    for _ in range(24):
        middle = np.sqrt(low * high)
        past = past_the_best(middle) > 0
        low, high = np.where(past, low, middle), np.where(past, middle, high)
    hazard = np.sqrt(low * high)
    cost = (np.exp(-hazard) - cost_ratio * np.expm1(-hazard)) / (cost_ratio * lived(hazard))
    return BestRenewal(np.where(exists, eta * hazard ** (1 / beta), np.nan), np.where(exists, 1 - cost, 0.0))


def best_overhaul_age(beta: Floats, age: Floats, failures: Floats, cost_in_failures: Floats) -> Floats:
    """For a power law of exponent β > 1 that has given so many failures by `age`, with minimal repairs.

    The cost per hour, (cost + N(T))/T, is least where N(T) = cost/(β − 1).
    """
    return np.asarray(age * (cost_in_failures / ((beta - 1) * failures)) ** (1 / beta))
