"""What the advice needs to know about costs."""

from pydantic import PositiveFloat

from bathtub.model.settings.section import Section


class Costs(Section):
    """Each replaces what the orders say. Money is in the currency of the orders."""

    cost_ratio: PositiveFloat | None = None  # a failure's cost over a planned renewal's
    failure_cost: PositiveFloat | None = None
    overhaul_cost: PositiveFloat | None = None


class AdviceSettings(Costs):
    """An asset's own costs go before its class's, and those before the general ones."""

    classes: dict[str, Costs] = {}
    assets: dict[str, Costs] = {}
