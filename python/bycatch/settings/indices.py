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
    """The feed's name."""
    where: Name | None = None
    """The rows to use."""
    catch: Names = Field(min_length=1)
    """A column of numbers or weight. A list is summed."""
    empty_catch: Literal["unknown", "zero"] = "unknown"
    """How an empty catch is read, in a file that has the column."""
    effort: Name | None = None
    """The column of effort. Unset, 1 for each row."""
    per: Positive = 1
    """Rates are per this much effort."""

    family: FamilyName = "delta_lognormal"
    """The errors' distribution."""
    factors: Names = Field(default_factory=list)
    """Terms with levels. Year is always in the model."""
    covariates: Names = Field(default_factory=list)
    """Linear terms."""
    binomial_terms: Names | None = None
    """The binomial's own terms. Names not under `covariates` are factors; `[]` is year alone."""
    positive_terms: Names | None = None
    """The positive submodel's own terms."""
    selection: Literal["none", "backward", "forward"] = "none"
    """How terms are [chosen](#choosing-terms)."""
    random: Names = Field(default_factory=list)
    """Random intercepts, such as `["year:area", vessel_id]`, or `auto`. Delta-lognormal only."""
    alpha: float = Field(0.05, gt=0, lt=1)
    """Selection's threshold for a p-value."""
    min_deviance_share: float = Field(0.05, ge=0, lt=1)
    """Selection's threshold for a share of the deviance."""

    date: Name | None = None
    """A column that supplies `year`, `month` and `quarter` where the feed does not."""
    target: TargetSettings | None = None
    """`{catch: swordfish, among: [tuna, sharks], trip: trip_id}` makes the factor `target`: that
    species' share of the trip's catch of these, in four bands."""
    min_vessel_years: int | None = Field(None, ge=1)
    """Keep vessels with a catch in this many years of the rows that pass `where`. Ortiz uses 4."""
    animals: AnimalSettings | None = None
    """`{feed: lengths, key: [station], length: fork_length, min_length: 800, bin_width: 100, where:
    …}`: measured animals. Those under `min_length` leave the catch, and unmeasured ones stay."""
    composition: CompositionSettings | None = None
    """`{species: [sandbar, tuna], observer_feed: observed, observer_where: …}`: catch columns to
    correlate, and to compare with observers'."""

    vessel: Name | None = None
    """The column of vessels. Unset, `vessel_id` or `vessel`."""
    source: Name | None = None
    """The column of surveys. Unset, `source`, or else the file's name."""
    latitude: Name | None = None
    """Unset, `latitude` or `lat`."""
    longitude: Name | None = None
    """Unset, `longitude`, `lon` or `long`."""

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
