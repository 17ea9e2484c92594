"""The life distributions, and the table of the ways in which they are fitted."""

from dataclasses import dataclass

from bathtub.stats.distributions.base import Distribution
from bathtub.stats.distributions.exponential import Exponential
from bathtub.stats.distributions.lognormal import Lognormal
from bathtub.stats.distributions.normal import Normal
from bathtub.stats.distributions.weibull import Weibull

__all__ = ["DISTRIBUTIONS", "Distribution", "Exponential", "Family", "Lognormal", "Normal", "Weibull"]


@dataclass(frozen=True)
class Family:
    """A distribution with the parameters that a fit estimates, and those that it must be given."""

    name: str
    title: str
    distribution: type[Distribution]
    estimated: tuple[str, ...]
    given: tuple[str, ...] = ()

    @property
    def parameters(self) -> tuple[str, ...]:
        return self.given + self.estimated

    @property
    def has_threshold(self) -> bool:
        return "gamma" in self.estimated


DISTRIBUTIONS = {
    family.name: family
    for family in (
        Family("weibull", "Weibull", Weibull, ("beta", "eta")),
        Family("weibull3", "3-parameter Weibull", Weibull, ("beta", "eta", "gamma")),
        Family("weibayes", "Weibayes", Weibull, ("eta",), given=("beta",)),
        Family("exponential", "exponential", Exponential, ("rate",)),
        Family("exponential2", "2-parameter exponential", Exponential, ("rate", "gamma")),
        Family("lognormal", "lognormal", Lognormal, ("mu", "sigma")),
        Family("normal", "normal", Normal, ("mu", "sigma")),
    )
}
