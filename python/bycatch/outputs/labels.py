"""The warehouse's names as a reader would write them."""

import re
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from bycatch.database import Connection

METHODS = {"delta_lognormal": "Delta-lognormal", "mean_ratio": "Mean of ratios", "ratio": "Ratio"}


class Units(NamedTuple):
    """What a fishery's effort is counted in, and how much of it a rate is per."""

    effort: str = "effort"
    per: float | None = None

    @property
    def rate(self) -> str:
        if self.per is None:
            return "per unit of effort"
        per = f"{self.per:,.8g} {self.effort}"
        return f"per {self.effort.removesuffix('s') if per.startswith('1 ') else per}"


def read_units(connection: Connection) -> dict[str, Units]:
    """Discards are rate × effort ÷ per. Where every rate is 0, what it is per does not matter."""
    rows = connection.execute("""
        select fishery, any_value(effort_unit), max(rate * estimates.effort / nullif(discards, 0))
        from warehouse.main.fishing_effort
        left join warehouse.main.discard_estimates as estimates using (fishery, region, year)
        group by fishery""").fetchall()
    return defaultdict(Units, {fishery: Units(unit, per) for fishery, unit, per in rows})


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


def listed(items: Iterable[str]) -> str:
    *first, last = items
    return f"{', '.join(first)} and {last}" if first else last


def in_region_order(regions: Iterable[str]) -> list[str]:
    return sorted(set(regions), key=lambda region: (region != "combined", region))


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
