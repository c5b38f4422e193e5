"""Time the negative binomial against MASS::glm.nb and the Tweedie against glmmTMB.

    python benchmarks/families.py [--sets 100000]

Needs Rscript with MASS and glmmTMB. Both sides fit year, area and season with an offset, and
estimate θ or the power. The Tweedie is given weights, which cost us more than counts do. Neither
clock includes reading files or importing. Exits with 1 if a fit is less than 10 times faster, or
disagrees.
"""

import argparse
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd

from bycatch.regression.design import Variable
from bycatch.regression.families import NEGATIVE_BINOMIAL, TWEEDIE, Distribution
from bycatch.regression.model import Model

LEVELS = {"year": 30, "area": 5, "season": 4}
TARGET_RATIO = 10
TOLERANCES = {NEGATIVE_BINOMIAL: 1e-5, TWEEDIE: 1e-3}

R = """
suppressMessages({library(MASS); library(glmmTMB)})
sets <- read.csv("sets.csv")
sets[1:3] <- lapply(sets[1:3], factor)
terms <- ~ 0 + year + area + season + offset(log(effort))
save_fit <- function(name, fit, effects) {
  seconds <- system.time(fit)[["elapsed"]]
  writeLines(format(c(seconds, logLik(fit), effects(fit)), digits = 15), paste0(name, ".txt"))
}
save_fit("negative_binomial", glm.nb(update(terms, negative_binomial ~ .), sets), coef)
save_fit("tweedie", glmmTMB(update(terms, tweedie ~ .), sets, family = tweedie),
         function(fit) fixef(fit)$cond)
"""


def simulate(count: int) -> pd.DataFrame:
    """Sets with a column of catches for each family."""
    random = np.random.default_rng(77)
    sets = pd.DataFrame({name: random.integers(size, size=count) for name, size in LEVELS.items()})
    effort = random.uniform(0.1, 1.5, count)
    effects = sum(random.normal(0, 0.4, size)[sets[name]] for name, size in LEVELS.items())
    mean = effort * np.exp(effects)
    return sets.assign(
        effort=effort,
        negative_binomial=random.negative_binomial(0.8, 0.8 / (0.8 + mean)),
        tweedie=random.gamma(random.poisson(mean**0.5 / 1.5), 1.5 * mean**0.5),
    )


def compare(part: Distribution, sets: pd.DataFrame, theirs: np.ndarray) -> bool:
    """Fit one family, print how it stands against R, and say whether it meets the targets."""
    started = time.perf_counter()
    variables = {name: Variable.of(sets[name], is_factor=True) for name in LEVELS}
    prepared = part.prepare(sets[part.name].to_numpy(float), sets["effort"].to_numpy())
    fit = Model(part, *prepared, variables).fit(list(LEVELS)[1:])
    seconds = time.perf_counter() - started

    ratio, difference = theirs[0] / seconds, np.abs(fit.coefficients - theirs[2:]).max()
    print(f"{part.name}: R {theirs[0]:.2f} s, bycatch {seconds:.3f} s, {ratio:.0f}× faster")
    print(f"  largest difference in a coefficient {difference:.1e} (at most {TOLERANCES[part]})")
    print(f"  log likelihood above R's {-fit.minus_2_log_likelihood / 2 - theirs[1]:.1e}")
    return bool(ratio >= TARGET_RATIO and difference <= TOLERANCES[part])


def main() -> int:
    parser = argparse.ArgumentParser(description="Time two families against R.")
    parser.add_argument("--sets", type=int, default=100_000)
    sets = simulate(parser.parse_args().sets)
    print(f"{len(sets):,} sets. glmmTMB takes a minute or more.")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        sets.to_csv(folder / "sets.csv", index=False)
        (folder / "fit.R").write_text(R)
        subprocess.run(["Rscript", "fit.R"], cwd=folder, check=True)
        met = [compare(part, sets, np.loadtxt(folder / f"{part.name}.txt")) for part in TOLERANCES]
    print("Targets met." if all(met) else "Targets missed.")
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
