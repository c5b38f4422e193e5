"""Catch, discard, length and index blocks for the data file of Stock Synthesis 3.30."""

from pathlib import Path
from typing import NamedTuple

from bycatch.outputs.files import new_folder
from bycatch.outputs.release import Release
from bycatch.outputs.ss3.block import Block, Fleets
from bycatch.outputs.ss3.catch import catch_blocks
from bycatch.outputs.ss3.discards import discard_blocks
from bycatch.outputs.ss3.indices import index_blocks
from bycatch.outputs.ss3.lengths import length_blocks
from bycatch.outputs.ss3.measure import measures_of
from bycatch.outputs.tables.labels import listed
from bycatch.settings.ss3 import StockSynthesisSettings

_GAPS_SHOWN = 12


class Written(NamedTuple):
    folder: Path | None  # None if there was no block to write
    warnings: list[str]
    refusal: str | None


def write_blocks(release: Release, settings: StockSynthesisSettings | None = None) -> Written:
    """Write each block that is whole. No block of an earlier export stays to pass for a new one.

    `settings` are by default those of the last refresh.
    """
    release.check_size()
    settings = settings or StockSynthesisSettings.model_validate(release.settings.get("ss3"))
    target, fleets = release.folder / "ss3", Fleets.of(release, settings.fleets)
    species = release.values("catch_scenarios", "species")
    measures = measures_of(release, species, settings.tons_per_unit)
    blocks = [
        *catch_blocks(release, measures, fleets.fisheries),
        *discard_blocks(release, measures, fleets.fisheries),
        *length_blocks(release, fleets.fisheries, settings.sexes),
        *index_blocks(release, fleets.indices),
    ]
    whole = [block for block in blocks if block.rows]
    if whole or target.is_dir():
        with new_folder(target) as folder:
            for block in release.counting("Writing files", whole):
                path = folder / release.file_name(block.name, "ss")
                path.write_text(block.text(release.notices), encoding="utf-8")
    warnings = list(dict.fromkeys(block.warning for block in blocks if block.warning))
    unmeasured = [name for name in species if name not in measures]
    refusal = "\n".join(filter(None, [_unknown_units(release, unmeasured), _gaps(blocks)]))
    if not whole and not refusal:
        refusal = "Nothing was written: there is no whole scenario, and no index, to export."
    return Written(target if whole else None, warnings, refusal or None)


def _unknown_units(release: Release, species: list[str]) -> str | None:
    if not species:
        return None
    names = species if len(species) <= _GAPS_SHOWN else [f"{len(species)} species"]
    return (
        f"No catch was written for {listed(names)}: Stock Synthesis takes weights in metric tons, "
        f"and catch_unit is {listed(sorted(set(map(release.catch_unit_of, species))))}. Give the "
        "weights in kg, lb or t. For one other unit, you can say how many metric tons one is, as "
        "in ss3: {tons_per_unit: 0.025} in bycatch.yml."
    )


def _gaps(blocks: list[Block]) -> str | None:
    gaps = list(dict.fromkeys(gap for block in blocks for gap in block.gaps))
    if not gaps:
        return None
    if len(gaps) > _GAPS_SHOWN:
        gaps[_GAPS_SHOWN:] = [f"and {len(gaps) - _GAPS_SHOWN} more"]
    lines = [
        "These series have no catch block: total_dead is NULL in the years given, and Stock "
        "Synthesis would take a missing catch for 0.",
        *(f"  {gap}" for gap in gaps),
        "Mend them, or list only the species you need under species: in bycatch.yml, and refresh.",
    ]
    return "\n".join(lines)
