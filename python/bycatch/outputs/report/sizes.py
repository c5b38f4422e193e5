"""What size the discards are, and how much of the catch they make up."""

from collections.abc import Iterator
from functools import partial

from bycatch.outputs.release import Release, Row, grouped, is_known
from bycatch.outputs.report.content import Block, Chart, Section, parts_by
from bycatch.outputs.report.size_chart import size_chart
from bycatch.outputs.tables.labels import title, words
from bycatch.outputs.tables.sizes import bin_edges, fractions_table, sizes_table
from bycatch.outputs.tables.table import withheld_note


def sizes_section(release: Release) -> Section:
    sizes, fractions = release.rows("discard_sizes"), release.rows("discard_fractions")
    sizes_of, fractions_of = grouped(sizes, "species"), grouped(fractions, "species")
    classes = release.rows("discard_lengths", region="combined")
    drawn = [grouped(of, "species", "fishery", "region") for of in (sizes, classes, fractions)]

    def blocks(species: str, rows: list[Row]) -> Iterator[Block]:
        own_sizes, own_fractions = sizes_of.get(species, []), fractions_of.get(species, [])
        # A species that is always kept has nothing to show.
        if not own_sizes and not any(row["discards"] for row in own_fractions):
            return
        for fishery in sorted(grouped(rows, "fishery")):
            subject = f"{title(species)}, {words(fishery)} fishery, all regions"
            own = (of.get((species, fishery, "combined"), []) for of in drawn)
            yield from _chart(subject, *own)
        if own_sizes:
            yield sizes_table(own_sizes, release.catch_unit_of(species))
        if own_fractions:
            yield fractions_table(own_fractions, release.catch_unit_of(species))

    rows = sorted([*sizes, *fractions], key=lambda row: row["species"])
    about = "Dead and live discards are together here, and research sets are not included."
    return Section("sizes", "Sizes and fractions", about, parts=parts_by("species", rows, blocks))


def _chart(
    subject: str, sizes: list[Row], classes: list[Row], fractions: list[Row]
) -> Iterator[Chart]:
    notes = dict.fromkeys([*withheld_note(classes, "share"), *withheld_note(fractions, "fraction")])
    edges, classes = bin_edges(sizes), [row for row in classes if is_known(row["share"])]
    years = {row["year"] for row in classes} if edges else set()
    sizes = [row for row in sizes if row["year"] in years]
    fractions = [row for row in fractions if is_known(row["fraction"])]
    shown = []
    if sizes:
        shown.append(
            "the lengths of each year's discards, with a bar as wide as each bin's share, and "
            "their mean ± 2 standard errors. Over each year are the trips and the number measured, "
            "and the effective sample size. The end bins take all lengths beyond them"
        )
    if fractions:
        shown.append("the share of the catch that was discarded, with its 95% interval")
    if shown:
        draw = partial(size_chart, sizes, classes, edges, fractions)
        yield Chart(draw, f"{subject}: {'. Below is '.join(shown)}.", list(notes))
