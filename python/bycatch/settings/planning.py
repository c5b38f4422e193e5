"""The keys of bycatch.yml that plan the observers' trips."""

from typing import Annotated

from pydantic import AfterValidator, Field

from bycatch.settings.section import Positive


def _fraction(cv: float) -> float:
    if not 0.001 <= cv <= 2:
        raise ValueError("should be from 0.001 to 2, such as 0.3 for a CV of 30%")
    return cv


TargetCv = Annotated[Positive, AfterValidator(_fraction)]
PlanYears = Annotated[int, Field(ge=1, le=400)]
