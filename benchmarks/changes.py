"""Parts of speed.py: what a refresh costs after a change, and with a feature turned on."""

import shutil
import sys
from collections.abc import Iterator
from pathlib import Path

import duckdb
from fleet import SPECIES
from timing import BYCATCH, HERE, Result, first_refresh, run

STRATA = "pooling: stratified\nstrata: {by: [quarter], ladder: [quarter, {year: 2}, region, year]}"
YEARS = range(1995, 2023)


def features(folder: Path, scale: float) -> Iterator[Result]:
    workspace, name = folder / "features", f"{scale:g} × national"
    run([sys.executable, HERE / "fleet.py", workspace, scale])

    def seconds(settings: str) -> float:
        (workspace / "bycatch.yml").write_text(settings)
        return first_refresh(workspace).seconds

    plain, stratified = seconds(""), seconds(STRATA)
    figures = f"{stratified:.1f} s against {plain:.1f} s"
    yield Result(
        f"{name}, by quarter with a four-step ladder ÷ plain", figures, stratified / plain, 1.5
    )
    five = f"species: [{', '.join(SPECIES[:5])}]\n"  # the commonest, which cost the most
    added = seconds(five + "method: model") - seconds(five)
    figures = f"{added:.1f} s against {plain:.1f} s"
    yield Result(
        f"{name}, what `family: auto` adds for five species ÷ plain", figures, added / plain, 1
    )
    shutil.rmtree(workspace)


def after_changes(folder: Path, scale: float) -> Iterator[Result]:
    """The logbook is in a file for each year."""
    workspace = folder / "changes"
    run([sys.executable, HERE / "fleet.py", workspace, scale])
    feeds = workspace / "feeds"
    _split_by_year(feeds / "logbook.csv", feeds / "logbook")
    first = first_refresh(workspace)
    for change, target, edits in [
        ("a mortality rate", 0.15, [(feeds / "post_release_mortality.csv", b"0.4", b"0.3")]),
        ("`back_calculate_from`", 0.15, [(workspace / "bycatch.yml", b"1981", b"1985")]),
        ("`note`", 0.15, [(workspace / "bycatch.yml", b"\n", b"\nnote: New\n")]),
        (
            "both observer feeds",
            0.6,
            [
                (feeds / "observer_sets.csv", b"commercial", b"research"),
                (feeds / "observer_catch.csv", b"kept", b"discarded_dead"),
            ],
        ),
        ("the last of 28 logbook files", 0.6, [(feeds / "logbook" / "2022.csv", b",L,", b",H,")]),
    ]:
        for path, old, new in edits:
            path.write_bytes(path.read_bytes().replace(old, new, 1))
        again = run([*BYCATCH, "refresh", workspace])
        measure = f"{scale:g} × national, after a change to {change} ÷ first refresh"
        yield Result(measure, f"{again} against {first}", again.seconds / first.seconds, target)
    shutil.rmtree(workspace)


def _split_by_year(logbook: Path, folder: Path) -> None:
    folder.mkdir()
    with duckdb.connect() as connection:
        connection.read_csv(str(logbook)).create("logbook")
        for year in YEARS:
            rows = f"from logbook where greatest(year(land_date), {YEARS[0]}) = {year}"
            connection.sql(rows).write_csv(str(folder / f"{year}.csv"))
    logbook.unlink()
