"""The families of catch, and the distributions that make them up."""

from collections.abc import Mapping
from typing import NamedTuple

from bycatch.regression.delta import Binomial, Lognormal
from bycatch.regression.fit import Distribution
from bycatch.regression.loglink import Gamma, NegativeBinomial, Tweedie

BINOMIAL, LOGNORMAL, GAMMA = Binomial(), Lognormal(), Gamma()
NEGATIVE_BINOMIAL, TWEEDIE = NegativeBinomial(), Tweedie()


class Family(NamedTuple):
    """The expected catch rate is the product of the parts' factors."""

    parts: tuple[Distribution, ...]
    needs_counts: bool = False


FAMILIES: Mapping[str, Family] = {
    "negative_binomial": Family((NEGATIVE_BINOMIAL,), needs_counts=True),
    "tweedie": Family((TWEEDIE,)),
    "delta_gamma": Family((BINOMIAL, GAMMA)),
    "delta_lognormal": Family((BINOMIAL, LOGNORMAL)),
}
