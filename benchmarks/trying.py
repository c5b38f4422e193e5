"""Part of speed.py: what trying a setting costs, beside the last release's full refresh."""

import shutil
from collections import defaultdict
from collections.abc import Iterator, Mapping
from pathlib import Path

from fleet import ATLANTIC, GULF, simulate
from timing import HERE, Result, Run, checkout, first_refresh, refresh

LAST_RELEASE = "c5aa1fc"
EDITS = {
    "`target_cv`": ("bycatch.yml", "\n", "\ntarget_cv: 0.2\n"),
    "a mortality rate": ("feeds/post_release_mortality.csv", ",0.", ",0.3"),
    "`method`": ("bycatch.yml", "\n", "\nmethod: ratio\n"),
    "`pooling`": ("bycatch.yml", "\n", "\npooling: annual\n"),
}
SMALL = {"full": 0.8, "`target_cv`": 0.45, "a mortality rate": 0.45, "`method`": 0.55}
LARGE = {"full": 0.85, "`target_cv`": 0.25, "a mortality rate": 0.25, "`method`": 0.35}


def small(folder: Path, repeats: int) -> Iterator[Result]:
    start = shutil.copytree(HERE.parent / "examples" / "sedar77", folder / "small")
    (start / "bycatch.yml").write_text("#\n" + (start / "bycatch.yml").read_text())
    yield from _trying("The demo's workspace", start, SMALL, repeats)


def large(folder: Path, scale: float, repeats: int) -> Iterator[Result]:
    start, name = folder / "large", f"{scale:g} × national"
    simulate(start, scale)
    general = shutil.copytree(start, folder / "general")
    (general / "bycatch.yml").write_text("preset: general\npooling: partial\n")
    (general / "lookups").mkdir()
    areas = [f"{area},gulf" for area in GULF] + [f"{area},atlantic" for area in ATLANTIC]
    (general / "lookups/areas.csv").write_text("\n".join(["code,region", *areas]))
    (general / "lookups/gears.csv").write_text("code,fishery,effort_unit\nL,bottom_longline,hooks")
    yield from _trying(name, start, LARGE, repeats, general)
    for workspace in (start, general):
        shutil.rmtree(workspace)


def _trying(
    name: str, start: Path, targets: Mapping[str, float], repeats: int, general: Path | None = None
) -> Iterator[Result]:
    """The best of each, taken in turn. The best has a parse to reuse."""
    released = checkout(LAST_RELEASE, start.parent)
    runs: dict[str, list[Run]] = defaultdict(list)
    for _ in range(repeats):
        runs["released"].append(first_refresh(start, released))
        runs["full"].append(first_refresh(start))
        originals = {start / file: (start / file).read_text() for file, _, _ in EDITS.values()}
        for edit, (file, old, new) in EDITS.items():
            (start / file).write_text((start / file).read_text().replace(old, new, 1))
            runs[edit].append(refresh(start))
        for path, text in originals.items():
            path.write_text(text)
        if general:
            runs["general"].append(first_refresh(general))

    best = {what: min(each) for what, each in runs.items()}
    before, full = best["released"], best["full"]
    for what in ("full", *EDITS):
        label = "a full refresh" if what == "full" else f"after a change to {what}"
        measure, figures = f"{name}, {label} ÷ {LAST_RELEASE}'s", f"{best[what]} against {before}"
        target = targets.get(what, targets["`method`"])
        yield Result(measure, figures, best[what].seconds / before.seconds, target)
    ours, theirs = (max(run.gigabytes for run in runs[what]) for what in ("full", "released"))
    yield Result(f"{name}, peak memory ÷ {LAST_RELEASE}'s", f"{ours:.2f} GB", ours / theirs, 1)
    if general:
        measure = f"{name}, `preset: general` with `pooling: partial` ÷ the defaults"
        yield Result(measure, str(best["general"]), best["general"].seconds / full.seconds, 1.3)
