"""Time `bycatch refresh` beside a hand-written R script, and after each kind of change.

    python benchmarks/speed.py [--scales 1 10] [--repeats 1] [--folder DIR]

Needs Rscript with data.table, and about 8 GB of memory and 10 GB of disk for scale 10. All data is
simulated. Exits with 1 if the results disagree or a target is missed.
"""

import argparse
import io
import os
import shutil
import subprocess
import sys
import tarfile
import tempfile
from collections.abc import Iterator, Sequence
from itertools import chain
from pathlib import Path

import duckdb
from changes import after_changes, features
from lengths import length_costs
from observer_cost import observer_cost
from timing import BYCATCH, HERE, Result, Run, first_refresh, medians, print_results, run

TIMES_R = {1: 5, 10: 0.8}  # the most that a refresh may take at each scale
FIRST_RELEASE = "c9149d7"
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


def overheads(folder: Path, repeats: int) -> Iterator[Result]:
    example, released = folder / "example", folder / "released"

    def demo(code: Path) -> Run:
        shutil.rmtree(example, ignore_errors=True)
        return run(
            [*BYCATCH, "demo", example], env=os.environ | {"PYTHONPATH": str(code / "python")}
        )

    archive = subprocess.run(
        ["git", "-C", HERE.parent, "archive", FIRST_RELEASE], capture_output=True
    )
    if archive.returncode == 0:  # a shallow clone lacks it
        with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
            files.extractall(released, filter="data")
        demo(released)  # so that both sides have a parse to reuse
        demo(HERE.parent)
        theirs, ours = medians(repeats, lambda: demo(released), lambda: demo(HERE.parent))
        figures = f"{ours} against {theirs}"
        yield Result("The demo: time ÷ the first release's", figures, ours[0] / theirs[0], 1)
    else:
        demo(HERE.parent)
    for name, arguments, target in [
        ("bycatch --help", ["--help"], 0.5),
        ("bycatch query", ["query", example, "select count(*) from scenario_base"], 0.5),
        ("An unchanged refresh", ["refresh", example], 1),
    ]:
        (median,) = medians(5, lambda arguments=arguments: run([*BYCATCH, *arguments]))
        yield Result(f"{name}: seconds", "", median.seconds, target)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--scales", type=float, nargs="*", default=[1, 10])
    parser.add_argument("--repeats", type=int, default=1)
    parser.add_argument("--folder", type=Path, help="where to put the temporary workspaces")
    arguments = parser.parse_args()
    if arguments.scales and not shutil.which("Rscript"):
        sys.exit("Rscript is not on PATH. Install R and data.table.")

    with tempfile.TemporaryDirectory(dir=arguments.folder) as name:
        folder, scales, repeats = Path(name), arguments.scales, arguments.repeats
        parts = [overheads(folder, max(repeats, 3))]
        if scales:
            parts += [other_forms(folder, min(scales), repeats), features(folder, min(scales))]
            parts += [observer_cost(folder, min(scales), repeats)]
            parts += [length_costs(folder, min(scales), max(repeats, 3))]
            parts += [against_r(folder, scales, repeats), after_changes(folder, max(scales))]
        return int(print_results(chain(*parts)))


if __name__ == "__main__":
    sys.exit(main())
