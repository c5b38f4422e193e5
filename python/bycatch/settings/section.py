"""What every mapping in bycatch.yml has in common."""

import math
from typing import Annotated, Any

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, model_validator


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


def distinct_names(given: list[str]) -> list[str]:
    """Of columns, in which case and padding do not count."""
    names = [name.strip().lower() for name in given]
    for name in names:
        if not name or names.count(name) > 1:
            raise ValueError(f"'{name}' is listed twice" if name else "a name is empty")
    return names


Text = Annotated[str, Field(strict=False, coerce_numbers_to_str=True)]  # which may be a number
Positive = Annotated[float, Field(gt=0, allow_inf_nan=False)]
Share = Annotated[float, BeforeValidator(_share), Field(ge=0, le=1)]
Year = Annotated[int, Field(ge=1800, le=2200)]
Codes = Annotated[list[str], BeforeValidator(_names)]


class Section(BaseModel):
    """A mapping that refuses unknown keys, and in which a key without a value is left unset."""

    # A field's docstring is its row in the manual, which `make docs` writes.
    model_config = ConfigDict(extra="forbid", frozen=True, use_attribute_docstrings=True)

    @model_validator(mode="before")
    @classmethod
    def _drop_empty_keys(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        known = cls.model_fields
        return {key: value for key, value in given.items() if value is not None or key not in known}


class StrictSection(Section):
    """One that needs no key, so that it may be left empty."""

    model_config = ConfigDict(strict=True)

    @model_validator(mode="before")
    @classmethod
    def _allow_empty(cls, given: Any) -> Any:
        return {} if given is None else given
