"""An entry under `fisheries` in bycatch.yml."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from bycatch.settings.section import Codes, Positive, Share, StrictSection


class FisherySettings(StrictSection):
    """The logbook rules of one fishery."""

    estimate: bool = True
    """`false` leaves the fishery out."""
    min_shark_share: Share | None = None
    """The least share of sharks in a trip's pounds: [usually](units.md#any-target) 2/3."""
    target: Annotated[Codes, Field(min_length=1)] | None = None
    """The species or groups that a trip must have landed."""
    min_target_share: Share | None = None
    """Their least share in its pounds. Unset, a half."""
    multiple_regions: Literal["drop", "split"] = "drop"
    """What becomes of a trip [in several regions](feeds.md#effort-in-several-places)."""
    max_sets_per_day: Positive | None = 24
    """The most sets per day away."""
    outlier_percentile: Annotated[float, Field(gt=0, le=100)] = 99.5
    """Trips above it in sets or hooks per set are outliers."""
    max_sets: Positive | None = None
    """A fixed cut-off in place of the percentile, so that a new year does not move old ones."""
    max_hooks_per_set: Positive | None = None
    """A fixed cut-off for hooks per set."""

    @model_validator(mode="after")
    def _give_a_share_its_target(self) -> Self:
        if self.min_target_share is not None and not self.target:
            raise ValueError("min_target_share needs `target`, the species whose share it is")
        return self
