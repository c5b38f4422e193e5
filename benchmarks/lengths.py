"""Part of speed.py: what lengths and fractions add to a refresh, when off and when on.

Scale 1 is the national fleet of fleet.py, with a million measured animals of all its 50 species.
"""

import re
import shutil
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import yaml
from fleet import simulate
from timing import HERE, Result, first_refresh, medians

_FINDINGS = re.compile(r" *ref\('int_(length|length_row|fraction)_findings'\),\n")


def measure(workspace: Path, animals: int, seed: int = 21) -> None:
    """Measure a random part of the discards, with a row for each animal."""
    rng, path = np.random.default_rng(seed), workspace / "feeds" / "observer_catch.csv"
    discards = pd.read_csv(path).query("disposition != 'kept'")
    every = np.repeat(np.arange(len(discards)), discards["count"])
    rows = discards.iloc[np.sort(rng.choice(every, animals, replace=False))]
    usual = 30 + 2 * pd.factorize(rows["species"], sort=True)[0]
    rows[["trip_id", "set_number", "species"]].assign(
        length=np.round(usual * rng.lognormal(0, 0.25, animals)).astype(int),
        sex=rng.choice(["F", "M", "U"], animals, p=[0.45, 0.45, 0.1]),
    ).to_csv(path.with_name("observer_lengths.csv"), index=False)


def fleet(workspace: Path, scale: float) -> None:
    """With its catches doubled, since it would not otherwise discard a million animals."""
    simulate(workspace, scale)
    path = workspace / "feeds" / "observer_catch.csv"
    pd.read_csv(path).eval("count = 2 * count").to_csv(path, index=False)


def project_without_them(folder: Path) -> None:
    """A copy of this checkout that lacks their models, and the findings' references to those."""
    for name in ("python", "models", "macros", "seeds", "tests/data"):
        shutil.copytree(HERE.parent / name, folder / name)
    for name in ("dbt_project.yml", "profiles.yml"):
        shutil.copy(HERE.parent / name, folder)
    for path in [*folder.glob("models/**/*.*"), *folder.glob("tests/data/*.sql")]:
        if path.suffix != ".yml":
            text = path.read_text("utf-8")
            if re.search("needs_(lengths|fractions)", text):
                path.unlink()
            else:
                path.write_text(_FINDINGS.sub("", text), encoding="utf-8")
    left = {path.stem for path in folder.glob("models/**/*.*") if path.suffix != ".yml"}
    for path in folder.glob("models/**/*.yml"):
        if "models" in (given := yaml.safe_load(path.read_bytes())):
            given["models"] = [model for model in given["models"] if model["name"] in left]
            path.write_text(yaml.safe_dump(given, sort_keys=False), encoding="utf-8")


def length_costs(folder: Path, scale: float, repeats: int) -> Iterator[Result]:
    folder /= "sizes"
    plain, measured, fractions, code = (folder / n for n in ("plain", "lengths", "kept", "code"))
    fleet(plain, scale)
    animals = round(1_000_000 * scale)
    measure(shutil.copytree(plain, measured), animals)
    with (shutil.copytree(plain, fractions) / "bycatch.yml").open("a") as settings:
        settings.write("discard_fractions: true\n")
    project_without_them(code)
    jobs = [
        partial(first_refresh, plain, code),
        *(partial(first_refresh, w) for w in (plain, measured, fractions)),
    ]
    medians(1, *jobs[:2])  # so that each checkout has a parse to reuse
    without, off, *on = medians(repeats, *jobs)
    name = f"{scale:g} × national"
    for what, ours, beside, target in [
        ("both off: time ÷ that without their models", off, without, 1.02),
        (f"{animals:,} measured animals: time ÷ that with none", on[0], off, 1.25),
        ("the fractions of 50 species: time ÷ that with none", on[1], off, None),
    ]:
        ratio = ours.seconds / beside.seconds
        yield Result(f"{name}, {what}", f"{ours} against {beside}", ratio, target)
    shutil.rmtree(folder)
