"""The section `model` of bycatch.yml."""

from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from bycatch.settings.indices import FamilyName
from bycatch.settings.section import Codes, StrictSection


def _terms(given: list[str]) -> list[str]:
    terms = [[part.strip().lower() for part in term.split(":")] for term in given]
    for parts, term in zip(terms, given, strict=True):
        if not all(parts) or len(set(parts)) < len(parts) or "*" in term:
            raise ValueError(f"'{term}' is not a column, or an interaction such as region:season")
        if list(map(set, terms)).count(set(parts)) > 1:
            raise ValueError(f"{term} is listed twice")
    return [":".join(parts) for parts in terms]


class ModelSettings(StrictSection):
    """The model that is fitted to the observed sets and predicts the whole fleet's discards."""

    family: Literal["auto", FamilyName] = "auto"
    terms: Annotated[Codes, AfterValidator(_terms)] = Field(["year", "region"], max_length=20)

    def check(self, by: list[str], catch_unit: str) -> None:
        """Raises ValueError where the other settings rule this model out."""
        for name in (part for term in self.terms for part in term.split(":")):
            if name not in ("year", "region", *by):
                raise ValueError(
                    f"the model's term {name} is not year, region or under `strata.by`"
                )
        if self.family == "negative_binomial" and catch_unit != "animals":
            raise ValueError(f"negative_binomial is for counts: for {catch_unit}, use tweedie")
