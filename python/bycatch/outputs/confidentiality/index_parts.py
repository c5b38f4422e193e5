"""Which years, squares and length bins of each index to withhold."""

from collections import defaultdict
from collections.abc import Iterator, Mapping

from bycatch.database import Connection
from bycatch.outputs.confidentiality.suppression import (
    FEW,
    TWIN,
    Row,
    Vessels,
    too_few,
    withhold_from_series,
)


def withheld_index_parts(connection: Connection) -> Iterator[Row]:
    series: dict[tuple[str, str], dict[str, Vessels]] = defaultdict(dict)
    sizes: dict[tuple[str, str], dict[str, float]] = defaultdict(dict)
    parts = connection.execute("from index_part_vessels").fetchall()
    for name, kind, part, size, vessels in parts:
        series[name, kind][part] = frozenset(vessels or [])
        if size is not None:
            sizes[name, kind][part] = size
    withheld = {key: withhold_from_series(of, sizes[key]) for key, of in series.items()}
    years = {name: reasons for (name, kind), reasons in withheld.items() if kind == "year"}
    twins = _twins(connection, years)

    # Indices of one feed share rows, so one must not show a year that is a shield in the other.
    for pair in connection.execute("from index_pairs order by all").fetchall():
        one, other = (years.get(name, {}) for name in pair)
        if one.keys() & other.keys() and twins.isdisjoint(pair):
            one.update(dict.fromkeys(other.keys() - one.keys(), FEW))
            other.update(dict.fromkeys(one.keys() - other.keys(), FEW))
    for key, reasons in withheld.items():
        if key[0] in twins:
            reasons = dict.fromkeys(series[key], TWIN) | reasons
        yield from ((*key, part, reason) for part, reason in reasons.items())


def _twins(connection: Connection, withheld_years: Mapping[str, Mapping[str, str]]) -> set[str]:
    """The indices that, taken from another, would leave fewer than three vessels.

    Years that both show can be subtracted one by one, and the rest only together.
    """
    left: dict[Row, Vessels] = defaultdict(frozenset)
    for one, other, kind, year, known in connection.execute("from index_differences").fetchall():
        is_hidden = year in withheld_years[one] or year in withheld_years[other]
        left[one, other, kind, None if is_hidden else year] |= frozenset(known)
    return {str(key[1]) for key, vessels in left.items() if too_few(vessels)}
