"""An entry under `feeds` in bycatch.yml."""

import codecs
from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from bycatch import limits
from bycatch.settings.section import StrictSection

DateOrder = Literal["month_first", "day_first", "year_first"]
DecimalMark = Literal["point", "comma"]


def _encoding(name: str) -> str:
    try:
        "a".encode(name)
    except LookupError:
        raise ValueError("should name a text encoding, such as utf-8 or cp1252") from None
    return codecs.lookup(name).name


class FileSettings(StrictSection):
    """What settles an ambiguous file of a feed or source. Whatever is unset is detected."""

    date_order: DateOrder | None = None
    decimal_mark: DecimalMark | None = None
    encoding: Annotated[str, AfterValidator(_encoding)] | None = None
    sheet: Annotated[str, Field(strict=False, coerce_numbers_to_str=True)] | None = None
    header_line: Annotated[int, Field(ge=1, le=limits.ROWS_ABOVE_HEADER + 1)] | None = None
    types: dict[str, Literal["text", "number", "date"]] = Field(default_factory=dict)  # of a source
    files: Literal["replace", "add"] | None = None  # what a later file does to a trip's rows
    longitude: Literal["west", "signed"] | None = None
    effort: Literal["per_trip", "per_row"] | None = None  # of the logbook
    raised: bool | None = None  # the catch's counts may be fractional
