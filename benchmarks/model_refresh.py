"""Time what `family: auto` for five species adds to a national refresh.

    python benchmarks/model_refresh.py [--scale 1]

Exits with 1 if it adds more than the refresh of all species takes without a model.
"""

import argparse
import sys
import tempfile
import time
from pathlib import Path

from fleet import SPECIES, simulate

import bycatch

FIVE = f"species: [{', '.join(SPECIES[:5])}]\n"  # the commonest, which cost the most


def timed(folder: Path, settings: str) -> float:
    (folder / "bycatch.yml").write_text(settings)
    started = time.perf_counter()
    bycatch.refresh(folder, force=True)
    return time.perf_counter() - started


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--scale", type=float, default=1)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        simulate(folder, parser.parse_args().scale)
        national = timed(folder, "")
        plain = timed(folder, FIVE)
        added = timed(folder, FIVE + "method: model\n") - plain
    print(f"A national refresh: {national:.1f} s. Of five species: {plain:.1f} s.")
    print(f"Their models add {added:.1f} s, which is {added / national:.2f} national refreshes.")
    return 0 if added <= national else 1


if __name__ == "__main__":
    sys.exit(main())
