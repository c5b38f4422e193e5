"""What catch and effort are measured in, and how finely each is shown."""

from collections import defaultdict
from typing import NamedTuple

from bycatch.database import Connection

ANIMALS = "animals"
_WHOLE = (ANIMALS, "hooks", "sets")
_SIGNIFICANT = 3


def significant(*units: str) -> int:
    """The fewest digits to show of a figure in these units. Counts are rounded as in the papers."""
    return 0 if all(unit in _WHOLE for unit in units) else _SIGNIFICANT


def in_unit(catch_unit: str) -> str:
    """For the end of a caption."""
    return "in numbers of animals" if catch_unit == ANIMALS else f"in {catch_unit}"


class Units(NamedTuple):
    """What a fishery's effort is counted in, and how much of it a rate is per."""

    name: str = "effort"
    per: float = 1

    @property
    def effort(self) -> str:
        return self.name.replace("_", " ")

    @property
    def rate(self) -> str:
        if self.per != 1:
            return f"per {self.per:,.8g} {self.effort}"
        is_plural = self.name.endswith(("sets", "hooks", "hours", "days", "tows", "hauls", "trips"))
        return f"per {self.effort[:-1] if is_plural else self.effort}"


def read_units(connection: Connection) -> dict[str, Units]:
    sql = "select fishery, effort_unit, rate_per from warehouse.staging.stg_fisheries"
    rows = connection.execute(sql).fetchall()
    return defaultdict(Units, {fishery: Units(unit, per) for fishery, unit, per in rows})
