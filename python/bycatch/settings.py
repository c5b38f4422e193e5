"""The keys of bycatch.yml, with their types and defaults."""

import codecs
import math
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, ConfigDict, Field, model_validator

from bycatch.index_settings import IndexSettings
from bycatch.section import Positive, Section


def _share(value: object) -> float:
    try:
        numerator, is_fraction, denominator = str(value).partition("/")
        share = float(numerator) / float(denominator if is_fraction else 1)
    except (ValueError, ZeroDivisionError):
        share = math.nan
    if not math.isfinite(share):
        raise ValueError("should be a number or a fraction, such as 0.5 or 2/3")
    return share


def _names(value: object) -> object:
    """One name stands for a list of one, and a numeric code for its text."""
    values = value if isinstance(value, list) else [value]
    return [str(item) if type(item) is int else item for item in values]


def _year_range(years: list[int]) -> list[int]:
    if len(years) != 2 or years[0] > years[1]:
        raise ValueError("should be the first and the last year, such as [2006, 2019]")
    return years


def _encoding(name: str) -> str:
    try:
        "a".encode(name)
    except LookupError:
        raise ValueError("should name a text encoding, such as utf-8 or cp1252") from None
    return codecs.lookup(name).name


def _memory(size: str) -> str:
    units = {"MB": 10**6, "GB": 10**9, "TB": 10**12, "MIB": 2**20, "GIB": 2**30, "TIB": 2**40}
    for unit, factor in units.items():
        number = size.upper().removesuffix(unit).strip()
        if size.upper().endswith(unit) and number.replace(".", "", 1).isdecimal():
            if float(number) * factor < 250e6:
                raise ValueError("should be at least 250MB")
            return number + unit
    raise ValueError("should be a size, such as 1GB or 500MB")


Share = Annotated[float, BeforeValidator(_share), Field(ge=0, le=1)]
Year = Annotated[int, Field(ge=1800, le=2200)]
DateOrder = Literal["month_first", "day_first", "year_first"]
DecimalMark = Literal["point", "comma"]


class _Section(Section):
    """One that needs no key, so that it may be left empty."""

    model_config = ConfigDict(strict=True)

    @model_validator(mode="before")
    @classmethod
    def _allow_empty(cls, given: Any) -> Any:
        return {} if given is None else given


class FisherySettings(_Section):
    """The logbook rules of one fishery."""

    estimate: bool = True
    min_shark_share: Share | None = None  # that of the fishery's gears, else 2/3
    max_sets_per_day: Positive = 24
    outlier_percentile: Annotated[float, Field(gt=0, le=100)] = 99.5
    max_sets: Positive | None = None
    max_hooks_per_set: Positive | None = None


class FileSettings(_Section):
    """What settles an ambiguous feed file. Whatever is unset is detected."""

    date_order: DateOrder | None = None
    decimal_mark: DecimalMark | None = None
    encoding: Annotated[str, AfterValidator(_encoding)] | None = None
    sheet: Annotated[str, Field(strict=False, coerce_numbers_to_str=True)] | None = None


class Settings(_Section):
    note: Annotated[str, Field(strict=False, coerce_numbers_to_str=True)] | None = None
    species: Annotated[list[str], BeforeValidator(_names), Field(min_length=1)] | None = None
    method: Literal["delta_lognormal", "mean_ratio", "ratio"] = "delta_lognormal"
    pooling: Literal["pooled", "annual", "filled"] = "pooled"
    back_calculate_from: Year | None = None
    reference_years: Annotated[list[Year], AfterValidator(_year_range)] | None = None
    unknown_disposition: Literal["dead", "live", "ignore"] = "dead"
    max_rejected_share: Share = 0.01
    memory_limit: Annotated[str, AfterValidator(_memory)] = "2GB"
    fisheries: dict[str, FisherySettings] = Field(default_factory=dict)
    indices: dict[str, IndexSettings] = Field(default_factory=dict)
    columns: dict[str, dict[str, str]] = Field(default_factory=dict)
    feeds: dict[str, FileSettings] = Field(default_factory=dict)
