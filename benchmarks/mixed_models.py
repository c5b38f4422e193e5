"""Time the two mixed submodels against lme4 on one simulated fleet, and compare the estimates.

    python benchmarks/mixed_models.py [--sets 250000]

Needs Rscript with lme4. lme4 is given the binomial already collapsed to cells, and neither side's
clock includes reading files or importing. Ours includes collapsing the rows. Exits with 1 if
either fit is less than 10 times faster, or disagrees.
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
from bycatch.regression.families import BINOMIAL, LOGNORMAL, Distribution
from bycatch.regression.model import Model

LEVELS = {"year": 19, "area": 8, "season": 4, "vessel_class": 8}
FACTORS = ["area", "season", "vessel_class"]
RANDOM = [f"year:{factor}" for factor in FACTORS]
TARGET_RATIO = 10
TOLERANCES = {
    "year effects, absolute": 0.005,
    "their standard errors, relative": 0.02,
    "variances, relative": 0.02,
    "-2 log likelihood above lme4's": 0.01,
}

LME4 = """
suppressMessages(library(lme4))
sets <- read.csv("sets.csv")
sets[1:4] <- lapply(sets[1:4], factor)
sets$present <- as.integer(sets$cpue > 0)
sets$absent <- 1 - sets$present
cells <- aggregate(cbind(present, absent) ~ year + area + season + vessel_class, sets, sum)
positives <- sets[sets$cpue > 0, ]
terms <- ~ 0 + year + area + season + vessel_class +
  (1 | year:area) + (1 | year:season) + (1 | year:vessel_class)
save_fit <- function(name, fit, constant) {
  seconds <- system.time(fit)[["elapsed"]]
  years <- seq_len(nlevels(sets$year))
  variances <- as.data.frame(VarCorr(fit))
  write.csv(rbind(
    data.frame(name = "seconds", value = seconds),
    data.frame(name = "effect", value = fixef(fit)[years]),
    data.frame(name = "error", value = sqrt(diag(vcov(fit)))[years]),
    data.frame(name = variances$grp, value = variances$vcov),
    data.frame(name = "criterion", value = constant - 2 * as.numeric(logLik(fit)))
  ), paste0(name, ".csv"), row.names = FALSE)
}
save_fit("binomial", glmer(update(terms, cbind(present, absent) ~ .), cells, binomial),
         2 * sum(lchoose(cells$present + cells$absent, cells$present)))
save_fit("lognormal", lmer(update(terms, log(cpue) ~ .), positives), 0)
"""


def simulate(count: int) -> pd.DataFrame:
    """Sets whose presence and log rate both have main effects and three year interactions."""
    random = np.random.default_rng(77)
    sets = pd.DataFrame({name: random.integers(size, size=count) for name, size in LEVELS.items()})

    def predictor() -> np.ndarray:
        total = sum(random.normal(0, 0.4, size)[sets[name]] for name, size in LEVELS.items())
        for factor, spread in zip(FACTORS, (0.4, 0.2, 0.3), strict=True):
            effects = random.normal(0, spread, (LEVELS["year"], LEVELS[factor]))
            total = total + effects[sets["year"], sets[factor]]
        return total

    present = random.logistic(size=count) < predictor() - 0.7
    return sets.assign(cpue=present * np.exp(random.normal(predictor(), 0.9)))


def compare(part: Distribution, sets: pd.DataFrame, lme4: pd.Series) -> bool:
    """Fit one submodel, print how it stands against lme4, and say whether it meets the targets."""
    started = time.perf_counter()
    rows = sets[part.applies_to(sets["cpue"].to_numpy())]
    response, offset = part.prepare(rows["cpue"].to_numpy(), np.ones(len(rows)))
    variables = {column: Variable.of(rows[column], is_factor=True) for column in LEVELS}
    fit = Model(part, response, offset, variables).fit(FACTORS, RANDOM)
    seconds = time.perf_counter() - started

    years = slice(LEVELS["year"])
    errors = np.sqrt(np.diag(fit.covariance))[years]
    differences = [
        np.abs(fit.coefficients[years] - lme4["effect"]).max(),
        np.abs(errors / lme4["error"] - 1).max(),
        max(abs(variance / lme4[term] - 1) for term, variance in fit.variances.items()),
        fit.minus_2_log_likelihood - lme4["criterion"],
    ]
    ratio = lme4["seconds"] / seconds
    print(
        f"{part.name}: lme4 {lme4['seconds']:.2f} s, bycatch {seconds:.3f} s, {ratio:.1f}× faster"
    )
    met = ratio >= TARGET_RATIO
    for (what, tolerance), difference in zip(TOLERANCES.items(), differences, strict=True):
        print(f"  {what:<34}{difference:>10.1e}  (at most {tolerance})")
        met = met and difference <= tolerance
    return bool(met)


def main() -> int:
    parser = argparse.ArgumentParser(description="Time the mixed submodels against lme4.")
    parser.add_argument("--sets", type=int, default=250_000)
    sets = simulate(parser.parse_args().sets)
    print(f"{len(sets):,} sets, {(sets['cpue'] > 0).sum():,} positive. lme4 takes minutes.")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        sets.to_csv(folder / "sets.csv", index=False)
        (folder / "fit.R").write_text(LME4)
        subprocess.run(["Rscript", "fit.R"], cwd=folder, check=True)
        met = [
            compare(part, sets, pd.read_csv(folder / f"{part.name}.csv", index_col="name")["value"])
            for part in (BINOMIAL, LOGNORMAL)
        ]
    print("Targets met." if all(met) else "Targets missed.")
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
