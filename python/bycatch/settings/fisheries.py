"""An entry under `fisheries` in bycatch.yml."""

from typing import Annotated

from pydantic import Field

from bycatch.settings.section import Positive, Share, StrictSection


class FisherySettings(StrictSection):
    """The logbook rules of one fishery."""

    estimate: bool = True
    min_shark_share: Share | None = None  # that of the fishery's gears, else 2/3
    max_sets_per_day: Positive = 24
    outlier_percentile: Annotated[float, Field(gt=0, le=100)] = 99.5
    max_sets: Positive | None = None
    max_hooks_per_set: Positive | None = None
