"""Catch and index blocks for the data file of Stock Synthesis 3.30."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from bycatch.outputs.files import file_name, new_folder
from bycatch.outputs.gaps import explain_gaps
from bycatch.outputs.labels import spans
from bycatch.outputs.release import WITHHELD, Release, Row, grouped, is_known
from bycatch.outputs.tables import SCENARIOS

_FLEET, _SEASON, _MONTH = 1, 1, 7
_CATCH_SE = 0.01  # the catch is taken as known: the three scenarios carry its uncertainty
_GAPS_SHOWN = 12


@dataclass(frozen=True)
class _Block:
    name: str
    comments: list[str]
    rows: list[str]  # none if the block cannot be written
    warning: str | None = None
    gaps: Sequence[str] = ()  # why it is refused


class Written(NamedTuple):
    folder: Path | None  # None if there was no block to write
    warnings: list[str]
    refusal: str | None


def write_blocks(release: Release) -> Written:
    """Write each block that is whole. No block of an earlier export stays to pass for a new one."""
    target = release.folder / "ss3"
    blocks = [*_catch_blocks(release), *_index_blocks(release)]
    whole = [block for block in blocks if block.rows]
    if whole or target.is_dir():
        with new_folder(target) as folder:
            for block in whole:
                comments = map(_comment, [*release.notices, *block.comments])
                text = "\n".join([*comments, *block.rows, "-9999 0 0 0 0", ""])
                (folder / release.file_name(block.name, "ss")).write_text(text, encoding="utf-8")
    warnings = list(dict.fromkeys(block.warning for block in blocks if block.warning))
    return Written(target if whole else None, warnings, _refusal(blocks))


def _refusal(blocks: list[_Block]) -> str | None:
    gaps = list(dict.fromkeys(gap for block in blocks for gap in block.gaps))
    if len(gaps) > _GAPS_SHOWN:
        gaps[_GAPS_SHOWN:] = [f"and {len(gaps) - _GAPS_SHOWN} more"]
    if gaps:
        lines = [
            "These series have no catch block: total_dead is NULL in the years given, and Stock "
            "Synthesis would take a missing catch for 0.",
            *(f"  {gap}" for gap in gaps),
            "Mend them, or list only the species you need under species: in bycatch.yml, and "
            "refresh.",
        ]
        return "\n".join(lines)
    if not any(block.rows for block in blocks):
        return "Nothing was written: there is no whole scenario, and no index, to export."
    return None


def _catch_blocks(release: Release) -> Iterator[_Block]:
    for scenario in SCENARIOS:
        series = grouped(release.rows(f"scenario_{scenario}"), "species", "region")
        for (species, region), rows in series.items():
            name = file_name("catch", species, region, scenario)
            if any(row["total_dead"] is None for row in rows):
                parts = release.rows(
                    "catch_scenarios", scenario=scenario, species=species, region=region
                )
                gaps = [f"{species}, {region}, {gap}" for gap in explain_gaps(parts)]
                yield _Block(name, [], [], gaps=gaps)
                continue
            if withheld := [row for row in rows if row["total_dead"] is WITHHELD]:
                reasons = "; ".join(sorted({row["withheld"] for row in withheld}))
                why = f"{_years(withheld)} withheld ({reasons})"
                yield _Block(name, [], [], f"No catch block for {species}, {region}: {why}.")
                continue
            years = {row["year"] for row in rows}
            missing = set(range(min(years), max(years))) - years
            warning = (
                f"{species}, {region} has no effort or report in {spans(missing)}. "
                "Stock Synthesis will take that catch for 0."
            )
            comments = [
                f"Total dead of {species}, {region}, {scenario} scenario, in thousands of fish.",
                "Post-release deaths are included: apply no discard mortality to this fleet.",
                "Set the fleet number to your model's, and the fleet's catch units to 2 (numbers).",
                *([warning] if missing else []),
                "year seas fleet catch catch_se",
            ]
            lines = [
                f"{row['year']} {_SEASON} {_FLEET} {row['total_dead'] / 1000:.10g} {_CATCH_SE}"
                for row in rows
            ]
            yield _Block(name, comments, lines, warning if missing else None)


def _index_blocks(release: Release) -> Iterator[_Block]:
    for status in release.rows("index_status"):
        index = status["index_name"]
        rows = release.rows("abundance_indices", index_name=index)
        usable = [row for row in rows if is_known(row["cv"]) and row["scaled_index"] > 0]
        others = [row for row in rows if row not in usable]
        for row in others:
            if row.get("withheld"):
                row["reason"] = f"withheld ({row['withheld']})"
        left_out = [f"{_years(of)}: {why}" for why, of in grouped(others, "reason").items()]
        comments = [
            f"Index {index}, scaled to a mean of 1. se_log is sqrt(ln(1 + CV^2)).",
            "Set the fleet number and the month to your model's.",
            *(f"Left out, {text.rstrip('.')}." for text in left_out),
            "year month fleet obs se_log",
        ]
        lines = [
            f"{row['year']} {_MONTH} {_FLEET} {row['scaled_index']:.10g} "
            f"{math.sqrt(math.log1p(row['cv'] ** 2)):.10g}"
            for row in usable
        ]
        cause = status.get("reason") or "; ".join(left_out) or "the fit failed"
        warning = None if lines else f"No block for the index {index}: {cause}."
        yield _Block(file_name("index", index), comments, lines, warning)


def _years(rows: Iterable[Row]) -> str:
    return spans(row["year"] for row in rows)


def _comment(text: str) -> str:
    """One line, whatever a name holds."""
    return "# " + "".join(letter if letter.isprintable() else " " for letter in text)
