"""The top-level keys of bycatch.yml, with their types and defaults."""

from typing import Annotated, Any, Literal, Self
from zoneinfo import available_timezones

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    ValidationInfo,
    field_validator,
    model_validator,
)

from bycatch.limits import MEMORY_UNITS, USUAL_MEMORY, bytes_of
from bycatch.settings.files import FileSettings
from bycatch.settings.fisheries import FisherySettings
from bycatch.settings.indices import IndexSettings
from bycatch.settings.lengths import LengthSettings
from bycatch.settings.model import ModelSettings
from bycatch.settings.observer_effects import ObserverEffectsSettings, switched
from bycatch.settings.presets import GENERAL, GENERAL_FISHERY, Preset, with_defaults
from bycatch.settings.section import Codes, Positive, Share, StrictSection, Text, Year
from bycatch.settings.sources import DatabaseSettings
from bycatch.settings.ss3 import StockSynthesisSettings
from bycatch.settings.strata import StrataSettings


def _year_range(years: list[int]) -> list[int]:
    if len(years) != 2 or years[0] > years[1]:
        raise ValueError("should be the first and the last year, such as [2006, 2019]")
    return years


def _time_zone(name: str) -> str:
    known = {zone.lower(): zone for zone in {"UTC", *available_timezones()} - {"localtime"}}
    if name.strip().lower() not in known:
        raise ValueError("should name a time zone, such as UTC or Pacific/Honolulu")
    return known[name.strip().lower()]


def _by_preset(rules: FisherySettings, preset: Preset | None) -> FisherySettings:
    defaults = GENERAL_FISHERY if preset == "general" else {}
    unset = {key: value for key, value in defaults.items() if key not in rules.model_fields_set}
    return rules.model_copy(update=unset)


def _unit(name: str) -> str:
    if not 0 < len(name.strip()) <= 40:
        raise ValueError("should be a short name, such as animals, kg or t")
    return "animals" if name.strip().lower() in ("animal", "animals") else name.strip()


def _cv(cv: float) -> float:
    if not 0.001 <= cv <= 2:
        raise ValueError("should be from 0.001 to 2, such as 0.3 for a CV of 30%")
    return cv


def _memory(size: str) -> str:
    for unit in MEMORY_UNITS:
        number = size.upper().removesuffix(unit).strip()
        if size.upper().endswith(unit) and number.replace(".", "", 1).isdecimal():
            if bytes_of(number + unit) < 250e6:
                raise ValueError("should be at least 250MB")
            return number + unit
    raise ValueError("should be a size, such as 1GB or 500MB")


class Settings(StrictSection):
    preset: Preset = "sedar77"
    """[Whose defaults](#presets) apply."""
    note: Text | None = None
    """A line that the report and workbook show prominently."""
    species: Annotated[Codes, Field(min_length=1)] | None = None
    """Species and groups to estimate. Unset, all with an observed or reported discard."""
    method: Literal["delta_lognormal", "mean_ratio", "ratio", "model"] = "delta_lognormal"
    """The [estimator](choosing-a-method.md) behind the totals and scenarios."""
    pooling: Literal["pooled", "annual", "filled", "stratified", "partial"] = "pooled"
    """[Which sets](choosing-a-method.md) give each year its rate."""
    sampling_unit: Literal["trip", "vessel", "auto"] = "trip"
    """What observers were [placed on](sampling.md#the-vessel-as-unit)."""
    strata: StrataSettings | None = None
    """`by`, `min_trips` and `ladder`: see [Strata](strata.md)."""
    model: ModelSettings | None = None
    """`family` and `terms` of a [model of discards](models.md)."""
    expand: Literal["all", "unobserved"] = "all"
    """The [effort](strata.md#when-observers-see-much-of-the-fleet) that a rate is applied to."""
    catch_unit: Annotated[str, AfterValidator(_unit)] = "animals"
    """`animals`, or a [unit of weight](units.md)."""
    year_starts: Annotated[int, Field(ge=1, le=12)] = 1
    """The month in which a [fishing year](feeds.md#fishing-years) starts."""
    year_named: Literal["start", "end"] = "start"
    """Which end of a fishing year names it."""
    time_zone: Annotated[str, AfterValidator(_time_zone)] | None = None
    """Where [times with a zone](sources.md#time-zones) are dated, such as `Pacific/Honolulu`."""
    lengths: LengthSettings = Field(default_factory=LengthSettings)
    """`unit`, [`bins`](lengths.md#bins) and, under `species`, each one's own `bins`."""
    discard_fractions: bool = False
    """Whether to estimate the [fraction discarded](lengths.md#the-fraction-discarded)."""
    observer_effects: Annotated[ObserverEffectsSettings | None, BeforeValidator(switched)] = None
    """`{}` or its `metrics` to [test the observed trips](observer-effects.md), or `false`."""
    target_cv: Annotated[Positive, AfterValidator(_cv)] = 0.3
    """The CV that [observers are planned](planning.md) for."""
    plan_years: Annotated[int, Field(ge=1, le=400)] = 5
    """How many of the latest observed years a plan rests on."""
    back_calculate_from: Year | None = None
    """The year from which the [scenarios](methods.md#scenarios) rise from 0."""
    reference_years: Annotated[list[Year], AfterValidator(_year_range)] | None = None
    """The first and last year whose mean rate `filled` uses. Unset, all observed years."""
    unknown_disposition: Literal["dead", "live", "ignore"] = "dead"
    """What an animal of unknown disposition counts as."""
    max_rejected_share: Share = 0.01
    """The share of a feed's rows that may be [rejected](feeds.md#bad-rows)."""
    max_feed_loss: Share = 0.1
    """The share of rows that a feed may [lose](scheduling.md#when-the-feeds-shrink)."""
    memory_limit: Annotated[str, AfterValidator(_memory)] = USUAL_MEMORY
    """What DuckDB may use before it spills to disk."""
    query_timeout: Annotated[Positive, Field(le=2_000_000)] = 600
    """Seconds for [each feed query and database source](sources.md#limits)."""
    fisheries: dict[str, FisherySettings] = Field(default_factory=dict)
    """[Logbook rules](#fisheries), per fishery."""
    indices: dict[str, IndexSettings] = Field(default_factory=dict)
    """[Abundance indices](indices.md#settings), by name."""
    ss3: StockSynthesisSettings = Field(default_factory=StockSynthesisSettings)
    """`fleets`, `sexes` and `tons_per_unit`: see [Stock Synthesis](outputs.md#stock-synthesis)."""
    sources: dict[str, DatabaseSettings] = Field(default_factory=dict)
    """[Database tables](sources.md#databases), each with `url_env` and `query`."""
    columns: dict[str, dict[str, str]] = Field(default_factory=dict)
    """Per feed, the header of each column that no [built-in name](feeds.md#columns) covers."""
    feeds: dict[str, FileSettings] = Field(default_factory=dict)
    """Per feed or source, [how to read its files](#feeds)."""

    @property
    def fishery_defaults(self) -> FisherySettings:
        """The rules of a fishery that `fisheries` does not list."""
        return _by_preset(FisherySettings(), self.preset)

    @model_validator(mode="before")
    @classmethod
    def _complete(cls, given: Any) -> Any:
        if isinstance(given, dict) and given.get("preset") == "general":
            given = with_defaults(given, GENERAL)
        if not isinstance(given, dict) or given.get("method") != "model":
            return given
        # A model's rows are annual whatever `pooling` is, and it needs no section of its own.
        given = {**given, "model": given.get("model") or {}}
        if given.get("pooling") == "stratified":
            given["strata"] = given.get("strata") or {}
        if given.get("pooling") in (None, "pooled", "filled", "stratified"):
            given["pooling"] = "annual"
        return given

    @field_validator("fisheries")
    @classmethod
    def _complete_fisheries(
        cls, given: dict[str, FisherySettings], info: ValidationInfo
    ) -> dict[str, FisherySettings]:
        return {name: _by_preset(rules, info.data.get("preset")) for name, rules in given.items()}

    @field_validator("feeds")
    @classmethod
    def _suit_the_feeds(cls, feeds: dict[str, FileSettings]) -> dict[str, FileSettings]:
        for key, own in (("effort", "logbook"), ("raised", "observer_catch")):
            for name, options in feeds.items():
                if name != own and getattr(options, key) is not None:
                    raise ValueError(f"`{key}` belongs under {own}, and does nothing under {name}")
        return feeds

    @field_validator("pooling")
    @classmethod
    def _suit_the_method(cls, pooling: str, info: ValidationInfo) -> str:
        if pooling == "partial" and info.data.get("method", "ratio") != "ratio":
            raise ValueError("should be another pooling, or else go with `method: ratio`")
        return pooling

    @model_validator(mode="after")
    def _suit_the_model(self) -> Self:
        if self.model:
            self.model.check(self.strata.by if self.strata else [], self.catch_unit)
        return self
