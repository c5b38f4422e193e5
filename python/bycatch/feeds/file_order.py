"""Whether the names of two files suggest that the one read last is the older."""

import re
from collections.abc import Iterable, Iterator
from datetime import date, timedelta
from itertools import combinations

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTH = (
    r"(?<![a-z])(?:jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?"
    r"|sep(?:t|tember)?|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?)(?![a-z])"
)
_OLDER = r"old|orig(inal)?|draft|prelim(inary)?|provisional|previous|prev|backup|bak|superseded"
_NEWER = r"new|latest|final|correct(ed|ions?)|fix(ed|es)?|revis(ed|ions?)|updated?s?|amended"
_A_YEAR = timedelta(days=365)
_ORDERS = ("ymd", "mdy", "dmy", "ym", "my", "md", "dm", "m")


def out_of_order(names: Iterable[str]) -> Iterator[tuple[str, str]]:
    """Each two of these names, which are in the order read, that look the wrong way round."""
    stems = {name: re.sub(r"(\.[a-z][a-z0-9]*)+$", "", name.lower()) for name in names}
    dates = _dates(set(stems.values()))
    for earlier, later in combinations(stems, 2):
        first, second = stems[earlier], stems[later]
        by_date = _undated(first) == _undated(second) and any(
            day > dates[second].get(order, date.max) for order, day in dates[first].items()
        )
        if by_date or _freshness(first) > _freshness(second):
            yield earlier, later


def _freshness(stem: str) -> int:
    words = re.findall("[a-z]+", stem.rpartition("/")[2])
    newer, older = (any(re.fullmatch(kind, word) for word in words) for kind in (_NEWER, _OLDER))
    return newer - older


def _undated(stem: str) -> str:
    return re.sub(rf"{_MONTH}|[\d\W_]", "", stem)


def _dates(stems: set[str]) -> dict[str, dict[str, date]]:
    """Each name's date, in the orders of year, month and day that best read all names like it."""
    dates: dict[str, dict[str, date]] = {}
    for undated in set(map(_undated, stems)):
        alike = [stem for stem in stems if _undated(stem) == undated]
        read = {o: {stem: day for stem in alike if (day := _date(stem, o))} for o in _ORDERS}
        most = max(1, *map(len, read.values()))  # a name with no date must not hide the others'
        whole = {order: days for order, days in read.items() if len(days) == most}
        # Extracts are close in time: 05.01.21 and 30.12.20 are not 25 years apart.
        spans = {order: max(days.values()) - min(days.values()) for order, days in whole.items()}
        likely = [order for order in whole if spans[order] <= min(spans.values()) + _A_YEAR]
        for stem in alike:
            dates[stem] = {order: whole[order][stem] for order in likely if stem in whole[order]}
    return dates


def _date(stem: str, order: str) -> date | None:
    tokens = re.findall(rf"{_MONTH}|\d+", stem)
    if len(tokens) > 3:  # a date beside a time, or beside the year of the data
        found = re.search(r"(?<!\d)(\d\d?)([-.])(\d\d?)\2(\d{4})(?!\d)", stem)
        tokens = list(found.group(1, 3, 4)) if found else tokens
    if len(tokens) == 1 and len(tokens[0]) in (6, 8):  # such as 12152020
        year = len(tokens[0]) - 2 * (len(order) - 1)
        run = re.fullmatch("".join(rf"(\d{{{year if p == 'y' else 2}}})" for p in order), tokens[0])
        tokens = list(run.groups()) if run else []
    if len(tokens) != len(order) or (order in ("md", "dm", "m") and "".join(tokens).isdecimal()):
        return None
    parts = {"y": "2000", "d": "1"} | dict(zip(order, tokens, strict=True))
    try:
        month = int(parts["m"]) if parts["m"].isdecimal() else _MONTHS.index(parts["m"][:3]) + 1
        year = int(parts["y"]) + (2000 if len(parts["y"]) == 2 else 0)
        return date(year, month, int(parts["d"])) if 1900 <= year < 2200 else None
    except ValueError:
        return None
