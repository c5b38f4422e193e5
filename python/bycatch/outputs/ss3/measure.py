"""How Stock Synthesis takes an amount of each species: in thousands of fish, or in metric tons."""

from collections.abc import Iterable
from typing import NamedTuple

from bycatch.outputs.release import Release
from bycatch.outputs.tables.units import ANIMALS

_METRIC_TONS = {
    **dict.fromkeys(["g", "grams"], 1e-6),
    **dict.fromkeys(["kg", "kgs", "kilograms"], 0.001),
    **dict.fromkeys(["lb", "lbs", "pounds"], 0.00045359237),
    **dict.fromkeys(["t", "mt", "tonnes", "metric_tons"], 1.0),
}


class Measure(NamedTuple):
    factor: float
    name: str
    code: str  # of a fleet's catch units
    discard_code: int  # of its discards' units

    @classmethod
    def of(cls, catch_unit: str, tons_per_unit: float | None) -> "Measure | None":
        if catch_unit == ANIMALS:
            return cls(0.001, "thousands of fish", "2 (numbers)", 3)
        tons = _METRIC_TONS.get(catch_unit.lower().replace(" ", "_"), tons_per_unit)
        return cls(tons, f"metric tons, from {catch_unit}", "1 (biomass)", 1) if tons else None


def measures_of(
    release: Release, species: Iterable[str], tons_per_unit: float | None
) -> dict[str, Measure]:
    """Of those that have one. Among several unusual units, `tons_per_unit` is the workspace's."""
    units = {name: release.catch_unit_of(name) for name in species}
    unusual = {unit for unit in units.values() if not Measure.of(unit, None)}
    meant = unusual.pop() if len(unusual) == 1 else release.catch_unit
    return {
        name: measure
        for name, unit in units.items()
        if (measure := Measure.of(unit, tons_per_unit if unit == meant else None))
    }
