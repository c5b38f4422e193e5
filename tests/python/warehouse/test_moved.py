"""What counts as a change from one refresh to the next."""

import pytest

from bycatch.database import connect
from bycatch.warehouse.evaluator import Evaluator

FIGURES = "{0}::double as dead_discards, 0.0 as live_discards, {0}::double as total_dead"
KEY = "'a' as species, 'r' as region, 2020 as year"


@pytest.mark.parametrize(
    ("base", "before", "now", "has_moved"),
    [
        (20, 0, 3.6e-15, False),  # a lower bound that is the estimate less all of it
        (20, 1.8e-15, 7.1e-15, False),
        (4e9, 4.8e-7, 0, False),  # the same, in grams
        (20, 5, 5 + 1e-14, False),
        (20, 0, 1e-6, True),
        (2e-8, 0, 1e-13, True),  # small figures are not noise for being small
        (20, 5, 5.000001, True),
        (20, "null", 0, True),
        ("null", 1, 2, True),
    ],
)
def test_rounding_is_no_change_at_any_scale(base, before, now, has_moved):
    def totals(figure):
        return f"(select {KEY}, {FIGURES.format(figure)})"

    def estimates(figure):
        key = "'f' as fishery, 'a' as species, 'r' as region, 'm' as method, 'p' as pooling"
        return f"""(
            select {key}, 2020 as year, unnest(['dead', 'live']) as fate,
                unnest([{figure}::double, {base}::double]) as discards)"""

    previous = f"""(
        select 'low' as scenario, * from {totals(before)}
        union all select unnest(['base', 'high']), * from {totals(base)})"""
    given = {
        "scenario_low": totals(now),
        "scenario_base": totals(base),
        "scenario_high": totals(base),
        "stg_previous_totals": previous,
        "discard_estimates": estimates(now),
        "stg_previous_estimates": estimates(before),
        "stg_refreshes": "range(2)",
    }
    with connect() as connection:
        evaluator = Evaluator(connection, given)
        for model in ("scenario_changes", "estimate_changes"):
            assert len(connection.sql(f"from {evaluator.ref(model)}")) == has_moved
