"""The section `ss3` of bycatch.yml."""

from typing import Annotated

from pydantic import Field

from bycatch.settings.section import Positive, StrictSection


class StockSynthesisSettings(StrictSection):
    """How the exports fit the user's Stock Synthesis model."""

    fleets: dict[str, Annotated[int, Field(ge=1)]] = Field(default_factory=dict)
    tons_per_unit: Positive | None = None  # metric tons in one of an unusual catch_unit
    sexes: Annotated[int, Field(ge=1, le=2)] = 1  # the model's, which set the width of its lengths
