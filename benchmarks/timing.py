"""Run commands, and print their times and memory beside targets."""

import io
import os
import shutil
import subprocess
import sys
import tarfile
import tempfile
import time
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil

HERE = Path(__file__).parent
BYCATCH = [sys.executable, "-m", "bycatch"]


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


def checkout(commit: str, folder: Path) -> Path:
    """An earlier release's code, which needs a clone that is not shallow."""
    if not (folder / commit).exists():
        archive = subprocess.check_output(["git", "-C", HERE.parent, "archive", commit])
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(folder / commit, filter="data")
    return folder / commit


def bycatch(*arguments: object, code: Path = HERE.parent) -> Run:
    return run([*BYCATCH, *arguments], env=os.environ | {"PYTHONPATH": str(code / "python")})


def refresh(workspace: Path, code: Path = HERE.parent) -> Run:
    return bycatch("refresh", workspace, code=code)


def first_refresh(workspace: Path, code: Path = HERE.parent) -> Run:
    """With no warehouse and no remembered file hashes."""
    shutil.rmtree(workspace / ".bycatch", ignore_errors=True)
    for path in workspace.glob("*.duckdb"):
        path.unlink()
    return refresh(workspace, code)


def print_results(results: Iterable[Result]) -> bool:
    """Each as it comes. Returns whether any missed its target."""
    missed = False
    print("| Measure | Result | At most | |\n|---|---|---|---|")
    for measure, figures, value, target in results:
        is_miss = target is not None and not value <= target
        missed |= is_miss
        limit = "" if target is None else f"{target:g}{' (missed)' * is_miss}"
        print(f"| {measure} | {value:.3g} | {limit} | {figures} |", flush=True)
    return missed
