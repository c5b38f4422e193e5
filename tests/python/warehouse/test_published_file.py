"""What an analyst finds in warehouse.duckdb."""

import json
import math
import os
import subprocess
import sys

import pytest

from support import ROOT, query

INTERFACE = {
    "logbook_trips": "trip_id gear fishery region year effort exclusion_reason",
    "fishing_effort": "fishery region year logbook_effort research_effort effort effort_unit "
    "effort_source",
    "observer_strata": "fishery species fate region pooling year n m log_mean log_variance "
    "observed_effort positive_effort animals",
    "discard_estimates": "fishery species fate region method pooling year n m rate standard_error "
    "cv effort discards lower_95 upper_95",
    "research_discards": "fishery species fate region year observed_sets discards",
    "catch_scenarios": "scenario species region fishery basis year dead_discards live_discards "
    "post_release_deaths total_dead",
    "scenario_low": (
        "species region year dead_discards live_discards post_release_deaths total_dead"
    ),
    "observer_coverage": "fishery region year observed_effort coverage",
    "rejected_rows": "feed file line reason",
    "refreshes": "refresh_id format_version",
    "estimate_changes": "fishery species fate region method pooling year",
}
READ_EVERYTHING = """
import duckdb, json, sys
connection = duckdb.connect(sys.argv[1], read_only=True)
names = connection.sql("select table_schema || '.' || table_name from information_schema.tables")
for (name,) in names.fetchall():
    connection.sql(f"from {name}").fetchall()
total = connection.sql("select sum(total_dead) from scenario_high").fetchall()[0][0]
print(json.dumps([duckdb.__version__, total]))
"""


@pytest.mark.parametrize("relation", INTERFACE)
def test_the_public_names(demo, relation):
    columns = {row["column_name"] for row in query(demo, f"describe main.{relation}")}
    assert columns >= set(INTERFACE[relation].split())


def test_every_public_relation_and_column_has_a_comment(demo):
    assert query(
        demo,
        """select name from (
               select schema_name, table_name as name, comment, internal from duckdb_tables()
               union all select schema_name, view_name, comment, internal from duckdb_views()
               union all select schema_name, column_name, comment, internal from duckdb_columns()
           ) where schema_name = 'main' and not internal and coalesce(comment, '') = ''""",
    ) == []  # fmt: skip


def test_duckdb_1_1_reads_every_table_and_view(demo):
    old = ROOT / ".venv" / "old-duckdb"
    if not old.is_dir():
        pytest.skip("DuckDB 1.1 is installed by `make install`")
    command = [sys.executable, "-c", READ_EVERYTHING, demo / "warehouse.duckdb"]
    output = subprocess.check_output(command, env=os.environ | {"PYTHONPATH": str(old)})
    (ours,) = query(demo, "select sum(total_dead) as total from scenario_high")
    assert json.loads(output) == ["1.1.3", pytest.approx(ours["total"])]


def test_scenarios_of_both_fisheries_worked_by_hand(small_warehouse):
    rows = query(
        small_warehouse,
        """select fishery, basis, dead_discards, total_dead from catch_scenarios
           where (scenario, species, region, year)
               = ('base', 'scalloped_hammerhead', 'combined', 2019)
           order by all""",
    )
    # With m = 2, G(t) = cosh(√t); rates of 2 and 8 give s²/2 = (ln 2)², so G = 1.25.
    dead = 2 / 4 * 4 * math.cosh(math.log(2)) * 8.8
    live = 1 / 4 * 4 * 8.8
    assert [tuple(row.values()) for row in rows] == [
        ("bottom_longline", "estimated", pytest.approx(dead), pytest.approx(dead + live / 2)),
        ("bottom_longline", "observed", 5, 5),
        ("gillnet", "estimated", pytest.approx(3 / 2 * 6), pytest.approx(9)),
    ]


def test_coverage_worked_by_hand(small_warehouse):
    sql = "select year, coverage from observer_coverage where (fishery, region) = (?, ?)"
    assert query(small_warehouse, sql, "bottom_longline", "atlantic") == [
        {"year": 2019, "coverage": 2700 / 4000},
        {"year": 2020, "coverage": 0},
    ]
