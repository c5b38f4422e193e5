"""Kill refreshes at random moments, and check that nothing is ever the worse for it.

    python benchmarks/kills.py [--kills 200] [--seed 1]

Each round edits a small workspace at random, starts a full or a partial refresh and kills it with
all its processes. The warehouse must then be the old one or the new one, whole, and the next
refresh must publish what a full one does. Exits with 1 at the first round that fails.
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
from edits import EDITS, differences, start


def kill_after(seconds: float, command: list[object]) -> bool:
    """Whether the command was still running."""
    process = psutil.Popen(list(map(str, command)), stdout=subprocess.DEVNULL)
    time.sleep(seconds)
    if process.poll() is not None:
        return False
    family = [process, *process.children(recursive=True)]
    for member in family:
        with suppress(psutil.NoSuchProcess):
            member.kill()
    psutil.wait_procs(family, timeout=10)
    return True


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--kills", type=int, default=200)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    rng, outcomes = random.Random(options.seed), Counter[str]()
    with tempfile.TemporaryDirectory() as name:
        ours, old, new = (Path(name, part) for part in ("ours", "old", "new"))
        refresh = [*BYCATCH, "refresh", start(ours), "--accept"]
        takes = dict.fromkeys((True, False), run(refresh).seconds)
        shutil.copytree(ours, new)
        while outcomes.total() < options.kills:
            shutil.rmtree(old, ignore_errors=True)
            new.rename(old)
            (edit := rng.choice(EDITS))(ours, rng)
            quick.refresh(shutil.copytree(ours, new), force=True, accept=True)

            is_full = rng.random() < 0.5
            if kill_after(rng.uniform(0, takes[is_full]), refresh + ["--force"] * is_full):
                outcomes["full" if is_full else "partial"] += 1
            if differences(ours, old) and differences(ours, new):
                sys.exit(f"After {edit.__name__} and a kill, the warehouse is neither old nor new.")
            seconds = run(refresh).seconds
            takes[False] = takes[False] if is_full else max(seconds, 0.7 * takes[False])
            if different := differences(ours, new):
                sys.exit(
                    f"After {edit.__name__} and a kill, the next refresh got {different} wrong."
                )
            print(f"{edit.__name__}: right. Killed so far: {dict(outcomes)}", flush=True)


if __name__ == "__main__":
    main()
