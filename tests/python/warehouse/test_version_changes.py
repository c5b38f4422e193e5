"""How a change in total dead is split among its causes."""

import itertools
import random

import pytest

from bycatch.database import connect, insert_rows, records
from bycatch.warehouse.evaluator import Evaluator
from bycatch.warehouse.versions.load import load_versions
from bycatch.warehouse.versions.stored import FIGURES
from bycatch.workspace import PROJECT

CAUSES = ("from_effort", "from_rate", "from_mortality", "from_other")
DATA_TEST = PROJECT / "tests/data/causes_of_a_change_add_up_to_it.sql"


def part(effort=100, dead=0.2, live=0.4, mortality=0.5, **others):
    """A row of figures/deaths.csv from its rates. The usual one has 20 + 40 × 0.5 = 40 deaths."""
    size = 1 if effort is None else effort
    row = {"species": "a", "region": "r", "fishery": "f", "basis": "estimated", "year": 2020}
    row |= {"effort": effort, "dead_discards": dead * size, "live_discards": live * size}
    row |= {"mortality_rate": mortality, "effort_unit": "hooks", "catch_unit": "animals"} | others
    released = row["live_discards"] and mortality and row["live_discards"] * mortality
    total = None if released is None else row["dead_discards"] + released
    return row | {"post_release_deaths": released, "total_dead": total}


def stratified(*cells, mortality=0.5, **others):
    """Such a row, with its cells. Each is a stratum, its effort, and its dead and live rates."""
    rows = [part(*factors, stratum=stratum) for stratum, *factors in cells]
    effort, dead, live = (sum(row[name] for row in rows) for name in list(FIGURES["strata"])[-3:])
    return part(effort, dead / effort, live / effort, mortality, cells=rows) | others


def changes(frozen, now, damage=None):
    """The rows of version_changes, and those that its data test finds after some damage."""
    with connect(threads=1) as connection:
        load_versions(connection, [])
        connection.execute("""
            insert into raw.versions (version) values ('v');
            create table now as from raw.version_deaths;
            create table cells as from raw.version_strata""")
        for table, rows in (("raw.version_deaths", frozen), ("now", now)):
            insert_rows(connection, table, (["v", *map(r.get, FIGURES["deaths"])] for r in rows))
        for table, rows in (("raw.version_strata", frozen), ("cells", now)):
            cells = (
                cell | {"species": row["species"], "region": row["region"]}
                for row in rows
                for cell in row.get("cells", ())
            )
            insert_rows(connection, table, (["v", *map(c.get, FIGURES["strata"])] for c in cells))
        given = {
            "stg_settings": "(select 'ratio' as method, 'stratified' as pooling)",
            "stratum_estimates": """(
                select *, if(fate = 'dead', dead_discards, live_discards) * times as discards
                from cells, (values ('dead'), ('live')) as f (fate),
                    (values ('ratio', 1), ('mean_ratio', 9)) as m (method, times))""",
            "catch_scenarios": "(select 'base' as scenario, * from now)",
            "fishing_effort": """(
                select distinct fishery, region, year, effort, effort_unit from now
                where basis = 'estimated')""",
            "total_mortality": """(
                select species, region, coalesce(fishery, 'all') as fishery, year,
                    if(count(total_dead) = count(*), sum(total_dead), null) as total_dead
                from now group by species, region, year, rollup (now.fishery))""",
        }
        evaluator = Evaluator(connection, given)
        table, test = evaluator.ref("version_changes"), evaluator.definition(DATA_TEST)[1]
        assert records(connection, test) == []
        if damage:
            connection.execute(f"update {table} set {damage}")
            return records(connection, test)
        return records(connection, f"from {table}")


def counted(basis, dead, live=0, mortality=0.5):
    return part(None, dead, live, mortality, basis=basis)


CASES = {
    "nothing": ([part()], [part()], (0, 0, 0, 0)),
    "rounding": ([part()], [part(dead=0.2 + 1e-16)], (0, 0, 0, 0)),
    "effort": ([part()], [part(200)], (40, 0, 0, 0)),
    "effort and rate doubled": ([part()], [part(200, 0.4, 0.8)], (60, 60, 0, 0)),
    "all three doubled": ([part(100, 0, 0.3, 0.2)], [part(200, 0, 0.6, 0.4)], (14, 14, 14, 0)),
    "causes that cancel": ([part()], [part(200, 0.1, 0.2)], (30, -30, 0, 0)),
    "mortality": ([part()], [part(mortality=0.75)], (0, 0, 10, 0)),
    "first live animal": ([part(live=0, mortality=None)], [part()], (0, 20, 0, 0)),
    "effort from none": ([part(0)], [part()], (40, 0, 0, 0)),
    "no effort at all": ([part(0)], [part(0, mortality=0.1)], (0, 0, 0, 0)),
    "a count on no effort": ([part(0, dead_discards=3)], [part()], (0, 0, 0, 37)),
    "new year": ([], [part()], (0, 0, 0, 40)),
    "lost year": ([part()], [], (0, 0, 0, -40)),
    "reported": ([part()], [part(200), counted("reported", 7)], (40, 0, 0, 7)),
    "back-calculated": (
        [counted("back_calculated", 5, 10)],
        [counted("back_calculated", 5, 10, 1)],
        (0, 0, 0, 5),
    ),
    "now estimated": ([counted("back_calculated", 5, 10)], [part()], (0, 0, 0, 30)),
    "research": ([counted("observed", 5, 10)], [counted("observed", 6, 10, 1)], (0, 0, 5, 1)),
    "unit of effort": ([part()], [part(1, 30, 40, effort_unit="sets")], (0, 0, 0, 10)),
    "effort in one stratum": (
        [stratified(("a", 100, 1, 0), ("b", 100, 0.1, 0.2))],
        [stratified(("a", 100, 1, 0), ("b", 300, 0.1, 0.2))],
        (40, 0, 0, 0),
    ),
    "a stratum for another": (
        [stratified(("a", 100, 1, 0), ("b", 100, 0.1, 0))],
        [stratified(("a", 100, 1.5, 0), ("c", 100, 0.3, 0))],
        (20, 50, 0, 0),
    ),
    "all three doubled in one stratum": (
        [stratified(("a", 100, 0, 0.3), ("b", 500, 1, 0), mortality=0.2)],
        [stratified(("a", 200, 0, 0.6), ("b", 500, 1, 0), mortality=0.4)],
        (14, 14, 14, 0),
    ),
    "other strata": (
        [stratified(("a", 100, 1, 0))],
        [stratified(("b", 50, 1, 0), ("c", 50, 2, 0))],
        (0, 50, 0, 0),
    ),
    "newly stratified": ([part()], [stratified(("a", 50, 0.2, 0), ("b", 50, 1, 0))], (0, 20, 0, 0)),
    "cells that are not the total": (
        [stratified(("a", 100, 1, 0), ("b", 100, 0, 0))],
        [stratified(("a", 100, 1, 0), ("b", 100, 0, 0), dead_discards=130, total_dead=130)],
        (0, 30, 0, 0),
    ),
    "unit of catch": ([part()], [part(catch_unit="kg")], (None,) * 4),
    "unknown then": ([part(mortality=None)], [part()], (None,) * 4),
    "unknown now": ([part()], [part(mortality=None)], (None,) * 4),
}


@pytest.fixture(scope="module")
def cases():
    sides = (
        [
            row | {"species": name, "region": name}
            for name, case in CASES.items()
            for row in case[side]
        ]
        for side in (0, 1)
    )
    return {(row["species"], row["fishery"]): row for row in changes(*sides)}


@pytest.mark.parametrize("name", CASES)
def test_splits_that_are_worked_by_hand(cases, name):
    frozen, now, expected = CASES[name]
    for row in (cases[name, "f"], cases[name, "all"]):
        found = [row[column] for column in (*CAUSES, "change")]
        if None in expected:
            assert found == [None] * 5
        else:
            assert found == pytest.approx([*expected, sum(expected)], rel=1e-12, abs=0)
        assert (frozen or row["frozen"] is None) and (now or row["now"] is None)


def test_each_cause_gets_the_mean_of_what_it_adds_in_every_order():
    rng = random.Random(1)

    def factors():
        return [rng.uniform(1, 1e6), (rng.random(), rng.random()), rng.random()]

    def deaths(effort, rates, mortality):
        return effort * (rates[0] + rates[1] * mortality)

    pairs = [(factors(), factors()) for _ in range(50)]
    sides = (
        [part(e, *r, m, year=year) for year, (e, r, m) in enumerate(side)]
        for side in zip(*pairs, strict=True)
    )
    rows = [row for row in changes(*sides) if row["fishery"] == "f"]
    for row, (before, now) in zip(rows, pairs, strict=True):
        expected = [0, 0, 0, 0]
        for order in itertools.permutations(range(3)):
            state = list(before)
            for factor in order:
                expected[factor] -= deaths(*state) / 6
                state[factor] = now[factor]
                expected[factor] += deaths(*state) / 6
        assert [row[cause] for cause in CAUSES] == pytest.approx(expected, rel=1e-9)


def test_effort_that_moves_between_regions_is_no_change_of_rate():
    def regions(fishery, east, west, all_dead):
        return [
            part(east, 1, 0, region="east", fishery=fishery),
            part(west, 0.1, 0, region="west", fishery=fishery),
            part(east + west, all_dead / (east + west), 0, region="combined", fishery=fishery),
        ]

    frozen = regions("summed", 100, 100, 110) + regions("pooled", 100, 100, 80)
    now = regions("summed", 150, 50, 155) + regions("pooled", 150, 50, 90)
    found = {
        row["fishery"]: (row["from_effort"], row["from_rate"])
        for row in changes(frozen, now)
        if row["region"] == "combined"
    }
    expected = {"summed": (45, 0), "pooled": (0, 10), "all": (45, 10)}
    assert found == {name: pytest.approx(parts) for name, parts in expected.items()}


@pytest.mark.parametrize(
    "damage",
    [
        "from_rate = from_rate + 0.001",
        "from_other = null",
        "change = null",
        "now = now + 1, from_other = 1",
    ],
)
def test_the_data_test_catches_parts_that_do_not_add_up(damage):
    assert changes([part()], [part(200, 0.4)], damage)
