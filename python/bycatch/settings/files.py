"""An entry under `feeds` in bycatch.yml."""

import codecs
from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from bycatch import limits
from bycatch.settings.section import StrictSection, Text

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
    """The order of a date's parts."""
    decimal_mark: DecimalMark | None = None
    """The mark in numbers."""
    encoding: Annotated[str, AfterValidator(_encoding)] | None = None
    """Any that Python knows, such as `shift_jis`. A byte-order mark overrides it."""
    sheet: Text | None = None
    """The sheet, data frame or zipped file to read."""
    header_line: Annotated[int, Field(ge=1, le=limits.ROWS_ABOVE_HEADER + 1)] | None = None
    """The line or row that has the header."""
    types: dict[str, Literal["text", "number", "date"]] = Field(default_factory=dict)
    """For a source, each column's type."""
    files: Literal["replace", "add"] | None = None
    """What a [later file](feeds.md#several-files) does to a trip that it sends again."""
    longitude: Literal["west", "signed"] | None = None
    """For `observer_sets`, whether a longitude's sign counts."""
    effort: Literal["per_trip", "per_row"] | None = None
    """For `logbook`, [whose effort](feeds.md#effort-in-several-places) a row gives."""
    raised: bool | None = None
    """For `observer_catch`, `true` if counts are raised already, and may be fractional."""
