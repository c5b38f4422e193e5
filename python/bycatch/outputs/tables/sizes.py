"""The tables of the discards' lengths, sizes and fractions, for the report and the workbook."""

from collections.abc import Iterator

from bycatch.outputs.release import WITHHELD, Release, Row, grouped, is_known
from bycatch.outputs.tables.labels import title
from bycatch.outputs.tables.table import (
    Column,
    Table,
    amount,
    in_region_order,
    named,
    percent,
    readable,
    year_notes,
)
from bycatch.outputs.tables.units import ANIMALS, in_unit

_NAMES = named("fishery", "region", "year")
_NOTED = ("fishery", "region", "note")
_BINS = ("bins_from", "bins_to", "bins_by")


def bin_edges(sizes: list[Row]) -> list[float]:
    """The lower edges of a species' bins, from its rows of discard_sizes, unless withheld."""
    for bins in ([size[name] for name in _BINS] for size in sizes):
        if all(map(is_known, bins)):
            first, last, width = bins
            return [round(first + n * width, 9) for n in range(round((last - first) / width) + 1)]
    return []


def size_tables(release: Release) -> Iterator[tuple[str, Table]]:
    """Each with its name in the workbook."""
    classes = grouped(release.rows("discard_lengths"), "species")
    for number, (species, rows) in enumerate(_by_species(release, "discard_sizes"), start=1):
        yield f"Sizes {number}", sizes_table(rows, release.catch_unit_of(species))
        if species in classes and bin_edges(rows):
            yield f"Lengths {number}", lengths_table(rows, classes[species])
    for number, (species, rows) in enumerate(_by_species(release, "discard_fractions"), start=1):
        yield f"Fractions {number}", fractions_table(rows, release.catch_unit_of(species))


def sizes_table(rows: list[Row], catch_unit: str) -> Table:
    length = rows[0]["length_unit"]
    weight = "" if catch_unit == ANIMALS else f" ({catch_unit})"
    columns = [
        *_NAMES,
        Column("animals", "Number", 0),
        Column("animals_se", "SE", 0),
        amount("mean_length", f"Mean Length ({length})", length, digits=1),
        amount("mean_length_se", "SE of Length", length, digits=1),
    ]
    if any(row["weight"] is not None for row in rows):
        columns += [
            amount("weight", f"Weight{weight}", "weight"),
            amount("weight_se", "SE of Weight", "weight"),
            amount("mean_weight", f"Mean Weight{weight}", "weight"),
            amount("mean_weight_se", "SE of Mean Weight", "weight"),
        ]
    columns += [
        Column("n_effective", "Effective Sample Size", 0),
        Column("trips_measured", "Trips Measured", 0),
        Column("animals_measured", "Number Measured", 0),
        Column("borrowed", "Borrowed (%)", 0),
    ]
    shown = _shown([row | {"borrowed": percent(row["share_borrowed"])} for row in rows])
    about = (
        "One year's effective sample size is noisy, so judge it with the trips and the number "
        "measured. Borrowed is the share of the discards that had no lengths in their own cell."
    )
    caption = f"{title(rows[0]['species'])}: number and size of the discards, dead and live."
    return Table(caption, columns, shown, [about, *year_notes(shown, *_NOTED)], folded=True)


def lengths_table(sizes: list[Row], classes: list[Row]) -> Table:
    """A row for each composition and sex, and a column for each bin."""
    edges = bin_edges(sizes)
    rows = []
    for of in grouped(classes, "fishery", "region", "year", "sex").values():
        empty = WITHHELD if any(row["animals"] is WITHHELD for row in of) else 0
        numbers = {row["length"]: row["animals"] for row in of}
        rows.append(of[0] | {f"bin {edge}": numbers.get(edge, empty) for edge in edges})
    return Table(
        f"{title(sizes[0]['species'])}: numbers discarded at length, dead and live, by the lower "
        f"edge of each bin in {sizes[0]['length_unit']}.",
        [*_NAMES, Column("sex", "Sex"), *(Column(f"bin {e}", f"{e:.10g}", 0) for e in edges)],
        _shown(rows),
        ["The first and last bins take all lengths beyond them. discard_lengths has the errors."],
        folded=True,
    )


def fractions_table(rows: list[Row], catch_unit: str) -> Table:
    columns = [
        *_NAMES,
        amount("discards", "Discards", catch_unit),
        amount("kept", "Kept", catch_unit),
        Column("fraction", "Fraction Discarded", 3),
        Column("standard_error", "SE", 3),
        Column("lower_95", "Lower 95%", 3),
        Column("upper_95", "Upper 95%", 3),
    ]
    shown = _shown(rows)
    caption = (
        f"{title(rows[0]['species'])}: discards, dead and live, and kept catch, "
        f"{in_unit(catch_unit)}. Both are raised by ratio from the observers' own rows."
    )
    return Table(caption, columns, shown, year_notes(shown, *_NOTED), folded=True)


def _by_species(release: Release, relation: str) -> list[tuple[str, list[Row]]]:
    return sorted(grouped(release.rows(relation), "species").items())


def _shown(rows: list[Row]) -> list[Row]:
    fisheries = grouped(rows, "fishery").values()
    return [readable(row) for of in fisheries for row in in_region_order(of)]
