"""The normal distribution."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from bathtub.stats.distributions.base import Distribution, Number, to_the_limits
from bathtub.stats.distributions.laws import GAUSSIAN


@dataclass(frozen=True)
class Normal(Distribution):
    """R(t) = Φ((mu − t) / sigma). It is not cut off at zero, so R(0) is below 1."""

    mu: Number
    sigma: Number

    law = GAUSSIAN
    logarithmic = False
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
    def mean(self) -> Number:
        return self.mu

    @property
    @to_the_limits
    def variance(self) -> Number:
        return np.square(self.sigma)
