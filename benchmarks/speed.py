"""Time `bycatch refresh` beside a hand-written R script, and check that the two agree.

    python benchmarks/speed.py [--scales 1 10] [--repeats 1] [--folder DIR]

Needs Rscript with data.table, and about 8 GB of memory and 5 GB of disk for scale 10. All data is
simulated. Exits with 1 if the results disagree or a target is missed.
"""

import argparse
import os
import re
import shutil
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import duckdb
import psutil

HERE = Path(__file__).parent
BYCATCH = [sys.executable, "-m", "bycatch"]
TIMES_R = {1: 5, 10: 1}  # the most that a refresh may take at each scale
TOLERANCE = 1e-8


class Run(NamedTuple):
    seconds: float
    gigabytes: float

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s, {self.gigabytes:.2f} GB"


class Result(NamedTuple):
    measure: str
    figures: str
    value: float
    target: float | None


def run(command: Sequence[object], **options: object) -> Run:
    """The wall time, and the peak of the summed resident memory of a command's processes."""
    with tempfile.TemporaryFile() as output:
        start, peak = time.perf_counter(), 0
        process = psutil.Popen(list(map(str, command)), stdout=output, stderr=output, **options)
        while process.poll() is None:
            with suppress(psutil.Error):
                peak = max(peak, sum(p.memory_info().rss for p in [process, *process.children()]))
            time.sleep(0.005 if time.perf_counter() - start < 1 else 0.05)
        seconds = time.perf_counter() - start
        if process.returncode:
            output.seek(0)
            sys.exit(f"{command} failed:\n{output.read().decode()[-3000:]}")
    return Run(seconds, peak / 1e9)


def medians(repeats: int, *jobs: Callable[[], Run]) -> list[Run]:
    """Each job's median run. The jobs take turns, so that a busy spell slows them alike."""
    rounds = [[job() for job in jobs] for _ in range(repeats)]
    return [sorted(runs)[repeats // 2] for runs in zip(*rounds, strict=True)]


def first_refresh(workspace: Path) -> Run:
    """With no warehouse and no remembered file hashes."""
    shutil.rmtree(workspace / ".bycatch", ignore_errors=True)
    for path in workspace.glob("*.duckdb"):
        path.unlink()
    return run([*BYCATCH, "refresh", workspace])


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
        yield Result(f"{name}: memory ÷ R's", "", ours[1] / theirs[1], 0.5 if scale == 10 else None)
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


def trivial_project(folder: Path, models: int, tests: int) -> list[object]:
    """Write a dbt project of one-row tables, and give the command that builds it."""
    (folder / "models").mkdir(parents=True, exist_ok=True)
    (folder / "tests").mkdir(exist_ok=True)
    (folder / "dbt_project.yml").write_text("name: trivial\nprofile: trivial\n")
    output = "{type: duckdb, path: trivial.duckdb, threads: 2}"
    (folder / "profiles.yml").write_text(f"trivial: {{target: t, outputs: {{t: {output}}}}}\n")
    for number in range(models):
        model = "{{ config(materialized='table') }} select 1 as id"
        (folder / "models" / f"m{number}.sql").write_text(model)
    for number in range(tests):
        test = f"select * from {{{{ ref('m{number % models}') }}}} where id is null"
        (folder / "tests" / f"t{number}.sql").write_text(test)
    return [shutil.which("dbt", path=Path(sys.executable).parent), "build"]


def overheads(folder: Path, repeats: int) -> Iterator[Result]:
    example, trivial = folder / "example", folder / "trivial"
    run([*BYCATCH, "demo", example])
    run([*BYCATCH, "refresh", example, "--force"])
    log = (example / ".bycatch" / "dbt.log").read_text("utf-8")
    models, tests = len(re.findall(r"START \w+ \w+ model", log)), log.count("START test")
    build = trivial_project(trivial, models, tests)
    quiet = os.environ | {"DO_NOT_TRACK": "1"}
    run(build, cwd=trivial, env=quiet)  # so that both sides have a parse to reuse
    theirs, ours = medians(
        repeats,
        lambda: run(build, cwd=trivial, env=quiet),
        lambda: run([*BYCATCH, "refresh", example, "--force"]),
    )
    figures = f"{ours.seconds:.2f} s against {theirs.seconds:.2f} s"
    name = f"Example: time ÷ that of {models} trivial models and {tests} tests"
    yield Result(name, figures, ours.seconds / theirs.seconds, 1.5)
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

    missed = False
    print("| Measure | Result | At most | |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory(dir=arguments.folder) as folder:
        parts = [overheads(Path(folder), max(arguments.repeats, 3))]
        if arguments.scales:
            parts.append(other_forms(Path(folder), min(arguments.scales), arguments.repeats))
            parts.append(against_r(Path(folder), arguments.scales, arguments.repeats))
        for measure, figures, value, target in (result for part in parts for result in part):
            is_miss = target is not None and not value <= target
            missed |= is_miss
            limit = "" if target is None else f"{target:g}{' (missed)' * is_miss}"
            print(f"| {measure} | {value:.3g} | {limit} | {figures} |", flush=True)
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
