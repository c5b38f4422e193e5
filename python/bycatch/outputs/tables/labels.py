"""The warehouse's names as a reader would write them."""

import json
import re
from collections.abc import Iterable

METHODS = {"delta_lognormal": "Delta-lognormal", "mean_ratio": "Mean of ratios", "ratio": "Ratio"}
UNOBSERVED = "Discards are the observed catch plus the rate times the unobserved effort."


def method_name(method: str) -> str:
    """Within a sentence, before the word "method"."""
    return "model-based" if method == "model" else METHODS[method].lower()


def words(name: str) -> str:
    """A snake_case name with spaces. Any other text stays as the user wrote it."""
    return name.replace("_", " ") if re.fullmatch(r"[a-z][a-z0-9_]*", name) else name


def title(name: str) -> str:
    text = words(name)
    return text.capitalize() if re.fullmatch(r"[a-z][a-z0-9 ]*", text) else text


def region_name(region: str, within: bool = False) -> str:
    """As a heading, or `within` a sentence."""
    if region == "combined":
        return "all regions" if within else "All regions"
    if not re.fullmatch(r"[a-z][a-z0-9_]*", region):
        return region
    return " ".join(w if w in ("of", "and") else w.capitalize() for w in region.split("_"))


def stratum_name(stratum: str) -> str:
    """Such as "fleet 2, quarter 3", from a relation's JSON."""
    values = json.loads(stratum).items()
    return ", ".join(f"{words(name)} {value or 'unknown'}" for name, value in values)


def stratum_order(stratum: str) -> list[str]:
    """A key by which month 2 comes before month 10."""
    values = [value or "" for value in json.loads(stratum).values()]
    return [value.zfill(20) if value.isdecimal() else value for value in values]


def listed(items: Iterable[str]) -> str:
    *first, last = items
    return f"{', '.join(first)} and {last}" if first else last


def runs(years: Iterable[int]) -> list[list[int]]:
    """The first and last of each run of consecutive years."""
    found: list[list[int]] = []
    for year in sorted(set(years)):
        if found and found[-1][1] == year - 1:
            found[-1][1] = year
        else:
            found.append([year, year])
    return found


def spans(years: Iterable[int]) -> str:
    """Such as "1993-2004, 2008"."""
    return ", ".join(str(a) if a == b else f"{a}-{b}" for a, b in runs(years))
