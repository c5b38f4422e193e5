"""The section `strata` of bycatch.yml."""

from typing import Annotated, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from bycatch.settings.section import Codes, StrictSection, distinct_names

_IN_EVERY_CELL = ("fishery", "region", "year")
_TOO_FINE = ("trip_id", "set_number", "set_date", "land_date", "depart_date")
_MAX_YEARS = 50


def _step(step: object) -> object:
    if isinstance(step, str):
        return step.strip().lower()
    years = step.get("year") if isinstance(step, dict) and len(step) == 1 else None
    if type(years) is not int or not 1 <= years <= _MAX_YEARS:
        raise ValueError(f"a step is a column's name, or {{year: N}} with N from 1 to {_MAX_YEARS}")
    return step


def _columns(given: list[str]) -> list[str]:
    for name in (names := distinct_names(given)):
        if name in _IN_EVERY_CELL:
            raise ValueError(f"every cell has its own {name} already: leave it out")
        if name in _TOO_FINE:
            raise ValueError(f"{name} would make a cell of each trip or day. Try month or quarter")
    return names


Step = Annotated[str | dict[str, int], BeforeValidator(_step)]
Steps = Annotated[list[Step], BeforeValidator(lambda one: one if isinstance(one, list) else [one])]


class StrataSettings(StrictSection):
    """What makes a cell, and whose sets a cell with too few trips borrows."""

    by: Annotated[Codes, AfterValidator(_columns)] = Field(default_factory=list, max_length=8)
    min_trips: int = Field(5, ge=1)
    ladder: Steps = Field(default_factory=list, max_length=12)

    @model_validator(mode="after")
    def _let_each_step_widen_the_pool(self) -> Self:
        left, within = ["region", "year", *self.by], 0
        for step in self.ladder:
            if isinstance(step, dict):
                if "year" not in left or step["year"] <= within:
                    raise ValueError(
                        f"{{year: {step['year']}}} adds no year to the steps before it"
                    )
                within = step["year"]
            elif step in left:
                left.remove(step)
            elif step in ("region", "year", *self.by):
                raise ValueError(f"the ladder has {step} twice")
            else:
                raise ValueError(f"the ladder's {step} is not one of {', '.join(left)}")
        return self
