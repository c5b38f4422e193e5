"""An entry under `fisheries` in bycatch.yml."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from bycatch.settings.section import Codes, Positive, Share, StrictSection


class FisherySettings(StrictSection):
    """The logbook rules of one fishery."""

    estimate: bool = True
    min_shark_share: Share | None = None  # that of the fishery's gears, else 2/3
    target: Annotated[Codes, Field(min_length=1)] | None = None
    min_target_share: Share | None = None  # a half, if there is a target
    multiple_regions: Literal["drop", "split"] = "drop"
    max_sets_per_day: Positive | None = 24
    outlier_percentile: Annotated[float, Field(gt=0, le=100)] = 99.5
    max_sets: Positive | None = None
    max_hooks_per_set: Positive | None = None

    @model_validator(mode="after")
    def _give_a_share_its_target(self) -> Self:
        if self.min_target_share is not None and not self.target:
            raise ValueError("min_target_share needs `target`, the species whose share it is")
        return self
