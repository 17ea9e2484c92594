"""What the forecasts and the ranking borrow from the rest of the fleet."""

from pydantic import BaseModel


class Priors(BaseModel):
    pass
