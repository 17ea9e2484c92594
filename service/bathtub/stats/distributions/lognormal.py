"""The lognormal distribution."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from bathtub.stats.distributions.base import Distribution, Number, to_the_limits
from bathtub.stats.distributions.laws import GAUSSIAN


@dataclass(frozen=True)
class Lognormal(Distribution):
    """R(t) = Φ((mu − ln t) / sigma): mu and sigma are those of the natural log of the life."""

    mu: Number
    sigma: Number

    law = GAUSSIAN
    positive = ("sigma",)

    @classmethod
    def at(cls, location: Number, scale: Number, gamma: Number = 0.0) -> Self:
        return cls(location, scale)

    @property
    def location(self) -> Number:
        return self.mu

    @property
    def scale(self) -> Number:
        return self.sigma

    @property
    @to_the_limits
    def mean(self) -> Number:
        return np.exp(self.mu + np.square(self.sigma) / 2)

    @property
    @to_the_limits
    def variance(self) -> Number:
        return np.square(self.mean) * np.expm1(np.square(self.sigma))
