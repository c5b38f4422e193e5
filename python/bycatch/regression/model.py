"""A response and its variables, and fits of any terms to them."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cache

import numpy as np
from threadpoolctl import ThreadpoolController  # type: ignore[import-untyped]

from bycatch.estimators.estimate import Floats
from bycatch.regression.design import Codes, Design, Variable, build_design, parts_of
from bycatch.regression.errors import FitError
from bycatch.regression.families import BINOMIAL, LOGNORMAL
from bycatch.regression.fit import Distribution, Fit
from bycatch.regression.mixed import fit_laplace, fit_reml
from bycatch.regression.newton import Separation
from bycatch.regression.separation import explain_separation

_thread_pools = cache(ThreadpoolController)


@contextmanager
def fitting(terms: Sequence[str]) -> Iterator[None]:
    """The matrices are small, and threads cost them more than they save."""
    with _thread_pools().limit(limits=1, user_api="blas"):
        try:
            yield
        except np.linalg.LinAlgError as error:
            raise FitError(f"the fit of {', '.join(terms)} is singular: try fewer terms") from error


@dataclass(frozen=True)
class Model:
    """The first variable is a factor that leads every fit."""

    distribution: Distribution
    response: Floats
    offset: Floats
    variables: dict[str, Variable]
    required: tuple[str, ...] = ()

    @property
    def lead(self) -> str:
        return next(iter(self.variables))

    def complete_for(self, terms: Sequence[str]) -> "Model":
        """The model held to the rows that have all of `terms`, so that its fits compare."""
        return replace(self, required=tuple(terms))

    def fit(self, terms: Sequence[str], random: Sequence[str] | None = None) -> Fit:
        """Fit the lead and `terms`. Given `random`, even empty, a lognormal is scored by REML."""
        with self._design(terms, random or []) as design:
            try:
                fixed = self.distribution.fit(design)
            except Separation as error:
                has_ceiling = self.distribution is BINOMIAL
                raise explain_separation(design, error.direction, has_ceiling) from None
            if random is None:
                return fixed
            return {BINOMIAL: fit_laplace, LOGNORMAL: fit_reml}[self.distribution](fixed)

    def fit_for_deviance(self, terms: Sequence[str], like: Fit | None = None) -> Fit:
        """A fit whose deviance is sound, though some of its coefficients may be running away.

        Deviances compare only under one θ or power, which `like` supplies.
        """
        with self._design(terms, []) as design:
            return self.distribution.fit(design, like, allow_separation=True)

    def fit_one_mean(self, like: Fit) -> Fit:
        """The null model of another fit's rows."""
        rows = like.design.rows
        constant = {"": Variable(np.zeros(len(rows), np.intp), np.zeros(1), is_factor=True)}
        null = Model(self.distribution, self.response[rows], self.offset[rows], constant)
        return null.fit_for_deviance([], like)

    @contextmanager
    def _design(self, terms: Sequence[str], random: Sequence[str]) -> Iterator[Design]:
        """A design to fit, with any failure explained by the rows that it lacks."""
        terms = [self.lead, *terms]
        columns = parts_of([*terms, *random, *self.required])
        gappy = " or ".join(name for name in columns if self.variables[name].codes.min() < 0)
        rows = self._usable_rows(columns)
        if not len(rows):
            raise FitError(f"too few rows are left without those that lack {gappy}")
        with fitting([*terms, *random]):
            try:
                yield build_design(self.variables, self.response, self.offset, rows, terms, random)
            except FitError as error:
                if gappy:
                    # The gaps may be the real cause, as when one survey never measured a covariate.
                    error.args = (
                        f"{error}. The fit has {len(rows):,} of {len(self.response):,} rows, "
                        f"because some lack {gappy}",
                    )
                raise

    def _usable_rows(self, columns: Sequence[str]) -> Codes:
        """Rows with all of `columns`, less any level of the lead that is left to separate."""
        usable = np.ones(len(self.response), bool)
        for column in columns:
            usable &= self.variables[column].codes >= 0
        if self.distribution.takes_zeros:
            levels = self.variables[self.lead].codes
            positives = np.bincount(levels, (self.response > 0) & usable)
            most = np.bincount(levels, usable) if self.distribution is BINOMIAL else np.inf
            usable &= ((positives > 0) & (positives < most))[levels]
        return np.flatnonzero(usable)
