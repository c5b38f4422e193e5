"""Kill refreshes at random moments, and check that nothing is ever the worse for it.

    python benchmarks/kills.py [--kills 200] [--seed 1]

Each round edits a small workspace at random, starts a full or a partial refresh and kills it with
all its processes. One kill in four is aimed at the last moments, in which a refresh publishes. The
warehouse must then be the old one or the new one, whole and with all its history, and the next
refresh must publish what a full one does. To save time, that next refresh uses dbt in one round
of four, and otherwise the tests' stand-in for it. Exits with 1 at the first round that fails.
"""

import argparse
import random
import shutil
import subprocess
import sys
import tempfile
import time
from collections import Counter
from contextlib import suppress
from pathlib import Path

import psutil
from timing import BYCATCH, HERE, run

sys.path.append(str(HERE.parent / "tests" / "python"))
import quick
from bycatch.database import connect, scalar
from edits import EDITS, differences, start


def kill_after(seconds: float, command: list[object], log: Path | None) -> bool:
    """Whether the command was still running. With dbt's `log`, time counts from the end of dbt."""
    if log:
        log.unlink(missing_ok=True)
    process = psutil.Popen(list(map(str, command)), stdout=subprocess.DEVNULL)
    while log and process.poll() is None and not (log.exists() and b"Done." in log.read_bytes()):
        time.sleep(0.01)
    with suppress(psutil.TimeoutExpired):
        if process.poll() is None:
            process.wait(seconds)
    if process.poll() is not None:
        if process.returncode:
            sys.exit(f"{command} failed by itself.")
        return False
    family = [process, *process.children(recursive=True)]
    for member in family:
        with suppress(psutil.NoSuchProcess):
            member.kill()
    psutil.wait_procs(family, timeout=10)
    return True


def refreshes(folder: Path) -> int:
    with connect(folder / "warehouse.duckdb", read_only=True) as connection:
        return scalar(connection, "select count(*) from refreshes")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--kills", type=int, default=200)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    rng, outcomes = random.Random(options.seed), Counter[str]()
    with tempfile.TemporaryDirectory() as name:
        ours, old, new = (Path(name, part) for part in ("ours", "old", "new"))
        refresh = [*BYCATCH, "refresh", start(ours), "--accept"]
        run(refresh)  # so that dbt has a parse to reuse
        takes = dict.fromkeys((True, False), run([*refresh, "--force"]).seconds)
        shutil.copytree(ours, new)
        while outcomes.total() < options.kills:
            shutil.rmtree(old, ignore_errors=True)
            new.rename(old)
            (edit := rng.choice(EDITS))(ours, rng)
            quick.refresh(shutil.copytree(ours, new), force=True, accept=True)

            is_full, is_late, before = rng.random() < 0.5, rng.random() < 0.25, refreshes(ours)
            delay = rng.uniform(0, 0.6 if is_late else takes[is_full])
            log = ours / ".bycatch" / "dbt.log" if is_late else None
            was_killed = kill_after(delay, refresh + ["--force"] * is_full, log)
            left = {before: old, before + 1: new}.get(refreshes(ours))
            if not left or differences(ours, left):
                sys.exit(f"After {edit.__name__} and a kill, the warehouse is neither old nor new.")
            if was_killed:
                outcomes[f"{'full' if is_full else 'partial'}, leaving the {left.name}"] += 1
            elif not is_late:
                takes[is_full] *= 0.9
            if outcomes.total() % 4:
                quick.refresh(ours, accept=True)
            else:
                run(refresh)
            if different := differences(ours, new):
                sys.exit(
                    f"After {edit.__name__} and a kill, the next refresh got {different} wrong."
                )
            print(f"{edit.__name__}: right. Killed so far: {dict(outcomes)}", flush=True)


if __name__ == "__main__":
    main()
