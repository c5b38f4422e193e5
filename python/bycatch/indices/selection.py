"""Choosing a model's terms: backward as in SEDAR77-DW25, forward and random as Ortiz does."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from math import nan

import numpy as np
from scipy.special import chdtrc, fdtrc

from bycatch.regression.errors import FitError
from bycatch.regression.fit import Fit
from bycatch.regression.model import Model

NULL_MODEL, NO_RANDOM_TERMS = "(intercept)", "(fixed terms)"


@dataclass(frozen=True)
class TermTest:
    """One line of a selection table. NaN stands for a figure that the test does not have."""

    stage: str
    term: str
    decision: str
    test: str | None = None
    statistic: float = nan
    df: float = nan
    p_value: float = nan
    unscaled_p_value: float = nan
    deviance_change: float = nan
    deviance_share: float = nan
    n: float = nan
    residual_df: float = nan
    deviance: float = nan
    minus_2_log_likelihood: float = nan
    aic: float = nan
    bic: float = nan
    note: str | None = None

    def of(self, fit: Fit) -> "TermTest":
        """The line with the figures of the model that it describes."""
        return TermTest(**vars(self) | fit.figures)


Step = list[TermTest]


def _chi_square_p(statistic: float, df: float) -> float:
    return float(chdtrc(df, statistic)) if df else nan


def type_3_tests(fit: Fit, stage: str) -> Step:
    """Test each term given all the others: F where the dispersion is measured, else Wald χ²."""
    tests = []
    for term, columns in fit.design.columns.items():
        contrasts = np.eye(len(fit.coefficients))[columns]
        if term == fit.design.lead:
            contrasts = contrasts[1:] - contrasts[0]
        if not (df := len(contrasts)):
            continue
        effects = contrasts @ fit.coefficients
        wald = float(effects @ np.linalg.solve(contrasts @ fit.covariance @ contrasts.T, effects))
        if fit.dispersion is not None:
            test, statistic, p_value = "f", wald / df, float(fdtrc(df, fit.residual_df, wald / df))
        else:
            test, statistic, p_value = "wald_chi_square", wald, _chi_square_p(wald, df)
        tests.append(TermTest(stage, term, "kept", test, statistic, df, p_value).of(fit))
    return tests


def select_backward(model: Model, terms: Sequence[str], alpha: float) -> tuple[Fit, list[Step]]:
    """Drop the term with the largest p-value above `alpha` and refit, until there is none."""
    terms, steps = list(terms), []
    while True:
        fit = model.fit(terms)
        step = type_3_tests(fit, "backward")
        steps.append(step)
        weak = [test for test in step if test.term != model.lead and test.p_value > alpha]
        if not weak:
            return fit, steps
        weakest = max(weak, key=lambda test: test.p_value)
        step[step.index(weakest)] = replace(weakest, decision="dropped")
        terms.remove(weakest.term)


def deviance_shares(
    null: float, main_effects: Sequence[float], interactions: Sequence[float]
) -> list[tuple[float, float]]:
    """Each model's change in deviance, and that change's share of what the fullest one explains.

    Main effects follow one another. Each interaction follows the last main effect.
    """
    before = [null, *main_effects[:-1], *[main_effects[-1]] * len(interactions)]
    after = [*main_effects, *interactions]
    explained = null - min(after)
    changes = [max(old - new, 0.0) for old, new in zip(before, after, strict=True)]
    return [(change, change / explained if explained > 0 else 0.0) for change in changes]


def select_forward(
    model: Model, terms: Sequence[str], alpha: float, min_share: float
) -> tuple[Fit, list[Step]]:
    """Ortiz's deviance table, then type 3 tests of the main effects that pass its rules.

    Interactions are measured but never become fixed terms: one with the lead would leave it no
    single effect.
    """
    same_rows = model.complete_for(terms)
    names = [model.lead, *terms]
    fullest = same_rows.fit_for_deviance(terms)
    mains = {n: same_rows.fit_for_deviance(terms[:i], fullest) for i, n in enumerate(names[:-1])}
    mains[names[-1]] = fullest
    pairs, untried = {}, []
    for pair in combinations([name for name in names if model.variables[name].is_factor], 2):
        term = ":".join(pair)
        try:
            pairs[term] = same_rows.fit_for_deviance([*terms, term], fullest)
        except FitError as error:
            untried.append(TermTest("interaction", term, "not_fitted", note=str(error)))

    n, deviance = fullest.design.row_count, model.fit_one_mean(fullest).deviance
    null = TermTest("forward", NULL_MODEL, "kept", n=n, residual_df=n - 1, deviance=deviance)
    shares = deviance_shares(
        null.deviance,
        [fit.deviance for fit in mains.values()],
        [f.deviance for f in pairs.values()],
    )
    table, previous_df = [null], null.residual_df
    for (term, fit), (change, share) in zip((mains | pairs).items(), shares, strict=True):
        df = previous_df - fit.residual_df
        if term in mains:
            previous_df = fit.residual_df
        statistic = change / (fullest if term in mains else fit).scale
        p_value, unscaled = _chi_square_p(statistic, df), _chi_square_p(change, df)
        passes = share > min_share and p_value <= alpha
        if term in mains:
            stage, decision = "forward", "kept" if passes or term == model.lead else "dropped"
        else:
            stage, decision = "interaction", "notable" if passes else "dropped"
        test = TermTest(
            stage, term, decision, "chi_square", statistic, df, p_value, unscaled, change, share
        )
        table.append(test.of(fit))

    kept = [test.term for test in table if test.decision == "kept" and test.term in terms]
    fit, checks = select_backward(model, kept, alpha)
    return fit, [[test] for test in table + untried] + checks


def select_random(
    model: Model, terms: Sequence[str], candidates: Sequence[str], alpha: float | None
) -> tuple[Fit, list[Step]]:
    """Add random terms in turn, testing each by likelihood ratio. With no `alpha`, all stay."""
    same_rows = model.complete_for(candidates)
    best = same_rows.fit(terms, [])
    table = [TermTest("random", NO_RANDOM_TERMS, "kept").of(best)]
    for term in candidates:
        try:
            fit = same_rows.fit(terms, [*best.design.groups, term])
        except FitError as error:
            if alpha is None:
                raise
            table.append(TermTest("random", term, "not_fitted", note=str(error)))
            continue
        ratio = max(best.minus_2_log_likelihood - fit.minus_2_log_likelihood, 0.0)
        p_value = _chi_square_p(ratio, 1)
        decision = "kept" if alpha is None or p_value <= alpha else "dropped"
        test = TermTest("random", term, decision, "likelihood_ratio", ratio, 1, p_value)
        table.append(test.of(fit))
        if decision == "kept":
            best = fit
    return best, [[test] for test in table]
