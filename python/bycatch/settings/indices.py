"""The settings of one abundance index: an entry under `indices` in bycatch.yml."""

import re
from typing import Annotated, Literal, Self

from pydantic import (
    AfterValidator,
    BeforeValidator,
    ConfigDict,
    Field,
    StringConstraints,
    ValidationInfo,
    field_validator,
    model_validator,
)

from bycatch.settings.section import Positive, Section


def _as_list(value: object) -> object:
    return [value] if isinstance(value, str) else value


def _each_once(names: list[str]) -> list[str]:
    seen = [name.lower() for name in names]
    for name in names:
        if seen.count(name.lower()) > 1:
            raise ValueError(f"{name} is listed twice")
    return names


def _feed_name(name: str) -> str:
    if not re.fullmatch(r"\w[\w -]*", name):
        raise ValueError("should be the name of a feed, such as survey for feeds/survey.csv")
    return name.lower()


Name = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1)]
Names = Annotated[list[Name], BeforeValidator(_as_list), AfterValidator(_each_once)]
FamilyName = Literal["negative_binomial", "tweedie", "delta_lognormal", "delta_gamma"]
FeedName = Annotated[str, AfterValidator(_feed_name)]


class _Section(Section):
    model_config = ConfigDict(coerce_numbers_to_str=True)


class TargetSettings(_Section):
    """Ortiz's factor `target`: one species' share of the trip's catch, in four bands."""

    catch: Name
    among: Names = Field(min_length=1)
    trip: Name | None = None


class AnimalSettings(_Section):
    """A feed with one row per measured animal, tied to the index's rows by `key`."""

    feed: FeedName
    key: Names = Field(min_length=1)
    where: Name | None = None
    length: Name = "fork_length"
    min_length: Positive | None = None
    bin_width: Positive = 100


class CompositionSettings(_Section):
    """Catch columns to correlate, and to compare with the same columns of an observer feed."""

    species: Names = Field(min_length=2)
    observer_feed: FeedName | None = None
    observer_where: Name | None = None


class IndexSettings(_Section):
    """Which rows make an index, and which terms its submodels may have."""

    feed: FeedName
    where: Name | None = None
    catch: Names = Field(min_length=1)
    empty_catch: Literal["unknown", "zero"] = "unknown"
    effort: Name | None = None  # without one, each row's effort is 1
    per: Positive = 1

    family: FamilyName = "delta_lognormal"
    factors: Names = Field(default_factory=list)
    covariates: Names = Field(default_factory=list)
    binomial_terms: Names | None = None
    positive_terms: Names | None = None
    selection: Literal["none", "backward", "forward"] = "none"
    random: Names = Field(default_factory=list)
    alpha: float = Field(0.05, gt=0, lt=1)
    min_deviance_share: float = Field(0.05, ge=0, lt=1)

    date: Name | None = None
    target: TargetSettings | None = None
    min_vessel_years: int | None = Field(None, ge=1)
    animals: AnimalSettings | None = None
    composition: CompositionSettings | None = None

    # Left unset, each of these is the feed's column of the usual name, if it has one.
    vessel: Name | None = None
    source: Name | None = None
    latitude: Name | None = None
    longitude: Name | None = None

    @property
    def chooses_random(self) -> bool:
        """Whether `random: auto` leaves the year interactions to likelihood-ratio tests."""
        return self.random == ["auto"]

    @property
    def grouping_columns(self) -> list[str]:
        """The columns other than year that are read as levels: factors, and random terms' parts."""
        random = [] if self.chooses_random else self.random
        parts = [part for term in random for part in term.split(":") if part != "year"]
        own = [*(self.binomial_terms or []), *(self.positive_terms or [])]
        own = [name for name in own if name not in self.covariates]
        return list(dict.fromkeys([*self.factors, *own, *parts]))

    def terms_of(self, binomial: bool) -> list[str]:
        """A submodel's candidate terms, other than year."""
        own = self.binomial_terms if binomial else self.positive_terms
        return [*self.factors, *self.covariates] if own is None else own

    @field_validator("binomial_terms", "positive_terms")
    @classmethod
    def _spell_as_declared(cls, terms: list[str] | None, info: ValidationInfo) -> list[str] | None:
        """Year is in every model, so listing it changes nothing."""
        declared = [*info.data.get("factors", []), *info.data.get("covariates", [])]
        spelling = {name.lower(): name for name in declared}
        return terms and [spelling.get(t.lower(), t) for t in terms if t.lower() != "year"]

    @field_validator("random")
    @classmethod
    def _tidy_random_terms(cls, terms: list[str]) -> list[str]:
        tidy = []
        for term in terms:
            parts = [part.strip() for part in term.replace("*", ":").split(":")]
            parts = ["year" if part.lower() == "year" else part for part in parts]
            if not all(parts) or len(set(parts)) < len(parts) or parts == ["year"]:
                raise ValueError(f'{term!r} is not a random term such as "year:area"')
            tidy.append(":".join(parts))
        if "auto" in tidy and len(tidy) > 1:
            raise ValueError("give either auto or a list of terms")
        return _each_once(tidy)

    @model_validator(mode="after")
    def _suit_the_family(self) -> Self:
        if self.random and self.family != "delta_lognormal":
            raise ValueError(f"{self.family} has fixed effects only: remove `random`")
        own_terms = self.binomial_terms is not None or self.positive_terms is not None
        if own_terms and not self.family.startswith("delta"):
            raise ValueError(
                f"{self.family} has one submodel: list its terms under `factors` and `covariates`"
            )
        return self

    @model_validator(mode="after")
    def _give_each_column_one_role(self) -> Self:
        grouping = {name.lower() for name in self.grouping_columns}
        catch = {name.lower() for name in self.catch}
        for name in [*self.grouping_columns, *self.covariates]:
            if name.lower() == "year":
                raise ValueError("year is in every model: leave it out of factors and covariates")
            if name.lower() in catch:
                raise ValueError(f"{name} is the catch, so it cannot also explain the catch")
            if ":" in name:
                raise ValueError(f"{name} is an interaction: only `random` takes those")
        for name in self.covariates:
            if name.lower() in grouping:
                raise ValueError(f"{name} cannot be both a factor and a covariate")
        if self.target and "target" not in self.grouping_columns:
            raise ValueError("`target` makes a factor of that name: add target to `factors`")
        if self.effort and self.effort.lower() in catch:
            raise ValueError(f"{self.effort} cannot be both the catch and the effort")
        return self
