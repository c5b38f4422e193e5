"""Part of speed.py: what the starter in dbt/, and a frozen version, add to a small refresh.

The workspace is the SEDAR 77 example. Without dbt/, no second dbt starts, which a test holds.
"""

import shutil
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from timing import BYCATCH, HERE, Result, Run, medians, run


def forced(workspace: Path) -> Run:
    return run([*BYCATCH, "refresh", workspace, "--force"])


def after_edit(file: str, workspace: Path) -> Run:
    """A blank line changes the file's hash, and so rebuilds all that reads it."""
    with (workspace / file).open("a") as stream:
        stream.write("\n")
    return run([*BYCATCH, "refresh", workspace])


def results(folder: Path, repeats: int) -> Iterator[Result]:
    plain, starter, frozen = (folder / name for name in ("without", "starter", "frozen"))
    for workspace in (plain, starter, frozen):
        shutil.copytree(HERE.parent / "examples" / "sedar77", workspace)
    run([*BYCATCH, "init", starter, "--dbt"])
    forced(frozen)
    run([*BYCATCH, "freeze", frozen, "first"])

    def ratio(measure: str, one: Run, other: Run, target: float | None) -> Result:
        return Result(measure, f"{one} against {other}", one.seconds / other.seconds, target)

    whole = medians(repeats, *(partial(forced, w) for w in (plain, starter, frozen)))
    yield ratio("Whole refresh, with the starter ÷ without", whole[1], whole[0], 1.25)
    yield ratio("Whole refresh, with a frozen version ÷ without", whole[2], whole[0], None)
    rates = "feeds/post_release_mortality.csv"
    without, having, alone = medians(
        repeats,
        partial(after_edit, rates, plain),
        partial(after_edit, rates, starter),
        partial(after_edit, "dbt/models/deaths_against_cap.sql", starter),
    )
    yield ratio("After a change to one feed, with the starter ÷ without", having, without, 1.25)
    yield ratio("After a change to dbt/ alone ÷ whole refresh", alone, whole[1], None)
