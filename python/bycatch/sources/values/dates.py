"""Read dates as people write them, with one order of day and month for a whole column."""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from contextlib import suppress
from datetime import UTC, date, datetime, time, timedelta, timezone
from functools import cached_property
from zoneinfo import ZoneInfo

from bycatch.settings import DateOrder
from bycatch.sources.formats.table import EXCEL_EPOCH
from bycatch.sources.notes import Note
from bycatch.sources.values.odd_cells import OddCells, Reading, UnsettledError

EARLIEST = date(1900, 1, 1)
_MONTHS = (
    *("january", "february", "march", "april", "may", "june", "july"),
    *("august", "september", "october", "november", "december"),
)
_TIME = re.compile(
    r"(?:[t:]|,? +)(?P<clock>\d{1,2}([:.]\d\d){1,2})([.,]\d+)? *(?P<half>[ap]m)?"
    r" *(?P<zone>z|utc|gmt|(utc|gmt)?(?P<hours>[+-]\d\d)(:?(?P<minutes>\d\d)(:\d\d)?)?)?$"
)
_YEAR_FIRST = re.compile(r"(\d{4})[-/.](\d\d?|[a-z]{3,9})[-/.](\d\d?)|(\d{4})(\d\d)(\d\d)(?:\.0+)?")
_DAY_MONTH_NAME = re.compile(r"(\d\d?)[-/ ]?([a-z]{3,9})\.?[-/ ,]*(\d{4}|\d\d)")
_MONTH_NAME_DAY = re.compile(r"([a-z]{3,9})\.?[- ](\d\d?)[-, ]+(\d{4}|\d\d)")
_NUMERIC = re.compile(r"(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)")
_SERIAL = re.compile(r"(\d{5})([.,]\d+)?")
_FIRST_SERIAL = date(1970, 1, 1)  # Smaller numbers are more likely to be SAS's days since 1960.


def today_in(zone: str | None) -> date:
    """As `current_date` has it in a feed's query."""
    return datetime.now(ZoneInfo(zone) if zone else UTC).date()


def latest(today: date) -> date:
    """The last date that is believed."""
    return today + timedelta(days=366)


def parse_date(
    cell: str, order: DateOrder, today: date, epoch: date | None = EXCEL_EPOCH
) -> date | None:
    """The cell's date, or None. `order` applies only where the cell itself leaves it open."""
    text = _without_time(cell)
    if match := _YEAR_FIRST.fullmatch(text):
        year, month, day = (part for part in match.groups() if part)
    elif match := _DAY_MONTH_NAME.fullmatch(text):
        day, month, year = match.groups()
    elif match := _MONTH_NAME_DAY.fullmatch(text):
        month, day, year = match.groups()
    elif match := _NUMERIC.fullmatch(text):
        first, _, second, third = match.groups()
        year, month, day = {
            "month_first": (third, first, second),
            "day_first": (third, second, first),
            "year_first": (first, second, third),
        }[order]
    elif epoch and (match := _SERIAL.fullmatch(text)):
        counted = epoch + timedelta(days=int(match[1]))
        return counted if counted >= _FIRST_SERIAL else None
    else:
        return None
    return _assemble(year, month, day, today)


def _without_time(cell: str) -> str:
    return _TIME.sub("", unicodedata.normalize("NFKC", cell).lower())


def _time_of(cell: str) -> time:
    """With its offset from UTC, if it gives one. Midnight if there is none."""
    if found := _TIME.search(unicodedata.normalize("NFKC", cell).lower()):
        hour, minute, second, *_ = map(int, [*re.findall(r"\d+", found["clock"]), "0"])
        if found["half"]:
            hour = hour % 12 + 12 * (found["half"] == "pm")
        sign, hours = (found["hours"] or "+")[0], found["hours"] or 0
        offset = timedelta(hours=int(hours), minutes=int(f"{sign}{found['minutes'] or 0}"))
        with suppress(ValueError):
            return time(hour, minute, second, tzinfo=timezone(offset) if found["zone"] else None)
    return time()


def _assemble(year: str, month: str, day: str, today: date) -> date | None:
    named = (number for number, name in enumerate(_MONTHS, start=1) if name.startswith(month))
    month_and_day = (int(month) if month.isdecimal() else next(named, 0), int(day))
    full_year = int(year)
    if len(year) == 2:
        full_year += today.year // 100 * 100
        if (full_year, *month_and_day) > (today.year, today.month, today.day):
            full_year -= 100
    try:
        return date(full_year, *month_and_day)
    except ValueError:
        return None


def read_dates(
    odd: Mapping[tuple[int, str], OddCells], notes: list[Note]
) -> Iterator[tuple[tuple[int, str], dict[str, Reading]]]:
    """Read a table's columns of dates, which are keyed by file number and name.

    A column whose cells prove no order follows its file's other columns, or the other files.
    """
    columns = {key: _DateColumn(cells, date.today()) for key, cells in odd.items()}
    orders = {key: odd[key].table.options.date_order or columns[key].own_order() for key in odd}
    proven: set[DateOrder] = {order for order in orders.values() if order}
    for key, column in columns.items():
        order = orders[key]
        doubtful = column.open_to_both if order is None or len(proven) > 1 else []
        if order is None:
            in_file = {own for (number, _), own in orders.items() if own and number == key[0]}
            elsewhere: set[DateOrder] = in_file or proven
            order = min(elsewhere) if len(elsewhere) == 1 else "month_first"
        cell = column.maybe_year_first or next(iter(doubtful), None)
        if cell and not column.odd.table.options.date_order:
            told = f"{column.odd.cited(cell)} is ambiguous, and was read {order.replace('_', ' ')}."
            notes.append(Note("ambiguous_dates", told))
        yield key, {cell: column.read(cell, order) for cell in column.odd.lines}


class _DateColumn:
    """One file's column of dates, and what its cells say about their order."""

    def __init__(self, odd: OddCells, today: date) -> None:
        self.odd, self.today = odd, today
        self.proof: dict[DateOrder, str] = {}  # the first cell that only this order can read
        self.open_to_both: list[str] = []
        for cell in odd.lines:
            month_first = parse_date(cell, "month_first", today)
            day_first = parse_date(cell, "day_first", today)
            if month_first and day_first and month_first != day_first:
                self.open_to_both.append(cell)
            elif month_first != day_first:
                self.proof.setdefault("month_first" if month_first else "day_first", cell)

    def own_order(self) -> DateOrder | None:
        """The order that the cells prove, if they prove one."""
        if len(self.proof) > 1:
            month_first, day_first = self.proof["month_first"], self.proof["day_first"]
            cause = (
                f"has the day first, but '{month_first}' on line {self.odd.lines[month_first]} "
                "has the month first"
            )
            raise UnsettledError(self.odd, day_first, cause, "date_order: month_first", "day_first")
        cell = self.maybe_year_first
        if cell and "-" in cell[:3]:  # with hyphens, that is as likely as not
            cause = "could start with the day or the year"
            raise UnsettledError(self.odd, cell, cause, "date_order: day_first", "year_first")
        return next(iter(self.proof), None)

    @cached_property
    def maybe_year_first(self) -> str | None:
        """The cell that proves the day first, if every date could as well start with the year."""
        cell = self.proof.get("day_first")
        return cell if cell and all(map(self._could_start_with_year, self.odd.lines)) else None

    def _could_start_with_year(self, cell: str) -> bool:
        if not re.fullmatch(r"\d\d[-/.]\d\d[-/.]\d\d", _without_time(cell)):
            return parse_date(cell, "day_first", self.today) is None
        as_year_first = parse_date(cell, "year_first", self.today)
        return as_year_first is not None and as_year_first.year >= 1970

    def read(self, cell: str, order: DateOrder) -> Reading:
        day = parse_date(cell, order, self.today, self.odd.table.epoch)
        if day is None and re.fullmatch(r"(19|20)\d\d", cell):
            return Reading(None, "is only a year: give it as `year`, not as the date")
        if day is None:
            return Reading(None, "is not a date")
        if day < EARLIEST:
            return Reading(None, f"is before {EARLIEST.year}")
        if day > latest(self.today):
            return Reading(None, "is over a year in the future")
        moment = datetime.combine(day, _time_of(cell))
        # Without a zone in the settings, a time is taken as it is written.
        if moment.tzinfo and (zone := self.odd.table.layout.time_zone):
            moment = moment.astimezone(ZoneInfo(zone))
        return Reading(moment.replace(tzinfo=None).isoformat(" "))
