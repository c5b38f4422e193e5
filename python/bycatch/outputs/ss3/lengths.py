"""The discards' length compositions, each with its effective sample size."""

import math
from collections.abc import Iterator

from bycatch.outputs.files import file_name
from bycatch.outputs.release import WITHHELD, Release, Row, grouped, is_known
from bycatch.outputs.ss3.block import MONTH, NO_DISCARDS, Block, FleetYears, remarks
from bycatch.outputs.tables.sizes import bin_edges

_DISCARDS = 1  # the partition
_UNSEXED, _BOTH_SEXES = 0, 3


def length_blocks(release: Release, fleets: dict[str, int], sexes: int) -> Iterator[Block]:
    classes = grouped(release.rows("discard_lengths"), "species", "region", "fishery", "year")
    for key, sizes in grouped(release.rows("discard_sizes"), "species", "region").items():
        for size in sizes:
            size["classes"] = classes.get((*key, size["fishery"], size["year"]), [])
        own = [size for size in sizes if size["fishery"] in fleets]
        if own and (edges := bin_edges(sizes)):
            yield _block(own, edges, fleets, sexes)
        elif any(size["bins_by"] is WITHHELD for size in own):
            why = "the length bins are withheld"
            yield Block(warning=f"No block of lengths for {', '.join(key)}: {why}.")


def _block(sizes: list[Row], edges: list[float], fleets: dict[str, int], sexes: int) -> Block:
    species, region, unit = (sizes[0][name] for name in ("species", "region", "length_unit"))
    years, lines, doubts = FleetYears(sizes, fleets, _gap), [], []
    for (fleet, year), parts in years.whole.items():
        doubts += [parts[0] | {"why": why} for why in _doubts(parts, fleets)]
        for sex, sample, shares in _compositions(parts, edges, sexes):
            figures = " ".join(f"{figure:.8g}" for figure in (sample, *shares))
            lines.append(f"{year} {MONTH} {fleet} {sex} {_DISCARDS} {figures}")
    if not lines:
        return years.no_block(f"lengths for {species}, {region}")
    comments = [
        f"Lengths of the discards of {species}, {region}: live plus dead, as shares of each row.",
        "Partition 1 is for fleets of type 1 with a retention curve, whose catch list holds "
        "landings alone, beside the discards- file. It stops the run for a fleet without one.",
        "For a fleet whose catch is total dead, from a catch- or fleets- file, change the "
        "partition (the fifth number of each row) to 0.",
        f"The model's {len(edges)} length bins must have these lower edges, in {unit}:",
        " ".join(f"{edge:.10g}" for edge in edges),
        "For a model with one sex."
        if sexes == 1
        else "For a model with two sexes. Sex 3 has the females' bins and then the males'. Sex 0 "
        "has the unsexed animals, and the two share the year's sample size.",
        "The sample size is n_effective, but at most the animals measured. Where the sample cannot "
        "give n_effective, it is the trips measured. Set the month to your model's.",
        *years.names,
        *remarks("Left out,", years.gaps),
        *remarks("Take care with", doubts),
        "year month fleet sex partition sample_size shares",
    ]
    return Block(
        file_name("lengths", species, region), comments, lines, width=6 + sexes * len(edges)
    )


def _gap(parts: list[Row]) -> str | None:
    needed = ("animals", "n_effective", "animals_measured", "trips_measured")
    figures = [part[name] for part in parts for name in needed]
    if WITHHELD in [*figures, *(row["animals"] for part in parts for row in part["classes"])]:
        return "withheld"
    if not all(is_known(part["animals"]) for part in parts):
        return "there is no composition: see note in discard_sizes"
    if not all(part["animals_measured"] for part in parts if part["animals"]):
        return "the composition is borrowed from other regions, and is no sample of this one"
    return None if any(part["classes"] for part in parts) else NO_DISCARDS


def _doubts(parts: list[Row], fleets: dict[str, int]) -> Iterator[str]:
    """Why a year's row may not stand for all its fleet's discards."""
    shares = {part["fishery"]: part["share_borrowed"] for part in parts}
    for fishery in (name for name, fleet in fleets.items() if fleet == parts[0]["fleet"]):
        if fishery not in shares:
            yield f"{fishery} has no lengths, so any discards of its own are not in the row"
        elif is_known(shares[fishery]) and shares[fishery] > 0.5:
            yield f"most discards of {fishery} take the lengths of other cells"


def _compositions(
    parts: list[Row], edges: list[float], sexes: int
) -> Iterator[tuple[int, float, list[float]]]:
    """Each row's code for its sex, its sample size and its shares."""
    animals: dict[str, list[float]] = {s: [0.0] * len(edges) for s in ("female", "male", "unknown")}
    place = {edge: number for number, edge in enumerate(edges)}
    for row in (row for part in parts for row in part["classes"]):
        animals[row["sex"] if sexes == 2 else "unknown"][place[row["length"]]] += row["animals"]
    total = math.fsum(part["animals"] for part in parts)
    # That of a weighted mean of independent compositions, where fisheries share a fleet.
    sample = 1 / sum((p["animals"] / total) ** 2 / _sample_size(p) for p in parts if p["animals"])
    rows = {
        _BOTH_SEXES: animals["female"] + animals["male"],
        _UNSEXED: animals["unknown"] + [0.0] * len(edges) * (sexes - 1),
    }
    for sex, numbers in rows.items():
        if whole := math.fsum(numbers):
            yield sex, sample * whole / total, [number / whole for number in numbers]


def _sample_size(size: Row) -> float:
    return float(min(size["n_effective"] or size["trips_measured"], size["animals_measured"]))
