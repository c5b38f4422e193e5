"""Time `bycatch refresh` beside the last release and an R script, and after each kind of change.

    python benchmarks/speed.py [PART ...] [--scale N] [--repeats N] [--folder DIR]

The part `r` needs Rscript with data.table, and about 8 GB of memory and 10 GB of disk. All data is
simulated or reconstructed. Exits with 1 if the results disagree or a target is missed.
"""

import argparse
import shutil
import sys
import tempfile
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

import duckdb
import own_project
import trying
from changes import after_changes, features
from lengths import length_costs
from observer_cost import observer_cost
from timing import BYCATCH, HERE, Result, first_refresh, medians, print_results, run

TIMES_R = {1: 5}  # the most that a refresh may take at each scale
TOLERANCE = 1e-8


def difference_from_r(workspace: Path) -> tuple[int, float]:
    """How many of R's estimates there are, and the largest relative difference from ours.

    R has no row where nothing was observed. Any other row that one side lacks differs infinitely.
    """
    with duckdb.connect(workspace / "warehouse.duckdb", read_only=True) as connection:
        ((rows, largest),) = connection.execute(
            """
            with ours as (from discard_estimates where method = 'delta_lognormal' and m > 0),
            theirs as (
                select *, if(disposition = 'discarded_dead', 'dead', 'live') as fate
                from read_csv(?)
            )
            select count(*), max(greatest(
                coalesce(abs(ours.discards / theirs.discards - 1), 'inf'),
                coalesce(abs(ours.lower_95 / theirs.lower_95 - 1), 'inf'),
                coalesce(abs(ours.upper_95 / theirs.upper_95 - 1), 'inf')
            ))
            from ours full join theirs using (species, fate, region, pooling, year)
            where pooling <> 'filled'""",
            [str(workspace / "r.csv")],
        ).fetchall()
    return rows, largest


def against_r(folder: Path, scales: Sequence[float], repeats: int) -> Iterator[Result]:
    if not shutil.which("Rscript"):
        sys.exit("Rscript is not on PATH. Install R and data.table.")
    previous = None
    for scale in sorted(scales):
        workspace, name = folder / f"fleet-{scale:g}", f"{scale:g} × national"
        run([sys.executable, HERE / "fleet.py", workspace, scale])
        script = ["Rscript", HERE / "discards_baseline.R", workspace, workspace / "r.csv"]
        theirs, ours = medians(
            repeats, lambda s=script: run(s), lambda w=workspace: first_refresh(w)
        )
        figures = f"{ours} against {theirs}"
        yield Result(f"{name}: time ÷ R's", figures, ours[0] / theirs[0], TIMES_R.get(scale))
        yield Result(f"{name}: memory ÷ R's", "", ours[1] / theirs[1], 0.4 if scale == 10 else None)
        rows, difference = difference_from_r(workspace)
        yield Result(f"{name}: difference from R", f"{rows:,} estimates", difference, TOLERANCE)
        if previous:
            growth = ours.seconds / previous[1].seconds / (scale / previous[0])
            yield Result(f"{name}: growth in time ÷ growth in data", "", growth, 1)
        previous = scale, ours

    with (workspace / "bycatch.yml").open("a") as settings:
        settings.write("memory_limit: 1GB\n")
    limited = first_refresh(workspace)
    difference = difference_from_r(workspace)[1]
    yield Result(f"{name}, 1 GB limit: difference from R", str(limited), difference, TOLERANCE)


def other_forms(folder: Path, scale: float, repeats: int) -> Iterator[Result]:
    """The same fleet through `select *` from sources, and with an untidy logbook."""
    plain, queried, untidy = (folder / name for name in ("plain", "queried", "untidy"))
    run([sys.executable, HERE / "fleet.py", plain, scale])
    for copy in (queried, untidy):
        shutil.copytree(plain, copy)
    (queried / "feeds").rename(queried / "sources").with_name("feeds").mkdir()
    for source in (queried / "sources").iterdir():
        (queried / "feeds" / f"{source.stem}.sql").write_text(f"select * from {source.stem}")
    logbook = untidy / "feeds" / "logbook.csv"
    head, _, last = logbook.read_bytes().rstrip().rpartition(b"\n")
    head = head.replace(b"V001", "Vé01".encode("cp1252"))
    logbook.write_bytes(b"A title\n%b\n\n%b\nragged,row\n" % (head, last))

    base, *others = medians(
        repeats, *(lambda w=w: first_refresh(w) for w in (plain, queried, untidy))
    )
    names = ["through queries", "with a title, Windows-1252, a blank and a ragged row"]
    for name, other in zip(names, others, strict=True):
        measure = f"{scale:g} × national, {name}: time ÷ plain feeds'"
        yield Result(measure, f"{other} against {base}", other.seconds / base.seconds, 1.2)


def overheads(folder: Path) -> Iterator[Result]:
    example = folder / "example"
    run([*BYCATCH, "demo", example])
    for name, arguments, target in [
        ("bycatch --help", ["--help"], 0.5),
        ("bycatch query", ["query", example, "select count(*) from scenario_base"], 0.5),
        ("An unchanged refresh", ["refresh", example], 1),
    ]:
        (median,) = medians(5, lambda arguments=arguments: run([*BYCATCH, *arguments]))
        yield Result(f"{name}: seconds", "", median.seconds, target)


def main() -> int:
    parts: dict[str, Callable[[], Iterator[Result]]] = {
        "overheads": lambda: overheads(folder),
        "small": lambda: trying.small(folder, given.repeats or 3),
        "large": lambda: trying.large(folder, given.scale or 3, given.repeats or 3),
        "project": lambda: own_project.results(folder, given.repeats or 3),
        "lengths": lambda: length_costs(folder, given.scale or 1, given.repeats or 3),
        "effects": lambda: observer_cost(folder, given.scale or 1, given.repeats or 3),
        "forms": lambda: other_forms(folder, given.scale or 1, given.repeats or 1),
        "features": lambda: features(folder, given.scale or 1),
        "r": lambda: against_r(
            folder, [given.scale] if given.scale else [1, 10], given.repeats or 1
        ),
        "changes": lambda: after_changes(folder, given.scale or 10),
    }
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(parts)}; by default all")
    parser.add_argument("--scale", type=float, help="in place of each part's own")
    parser.add_argument("--repeats", type=int)
    parser.add_argument("--folder", type=Path, help="where to put the temporary workspaces")
    given = parser.parse_args()
    if unknown := set(given.parts) - parts.keys():
        parser.error(f"no part is called {min(unknown)}")
    with tempfile.TemporaryDirectory(dir=given.folder) as name:
        folder = Path(name)
        return int(print_results(row for part in given.parts or parts for row in parts[part]()))


if __name__ == "__main__":
    sys.exit(main())
