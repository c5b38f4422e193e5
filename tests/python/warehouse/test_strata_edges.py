"""Awkward strata that can be worked by hand. Each is a fishery of one workspace, in one year."""

from datetime import date

import pytest

from bycatch.database import connect
from bycatch.warehouse.evaluator import Evaluator
from clean import clean
from small import as_text, loaded
from support import write_files

SETTINGS = """
method: ratio
pooling: stratified
expand: unobserved
strata: {by: [fleet], min_trips: 2, ladder: [fleet]}
model: {family: negative_binomial, terms: []}
"""
# Every observed trip has 100 hours. A row is a region, a fleet and each trip's dead.
OBSERVED = {
    "no_region": [("east", "a", [4, 4]), ("west", "b", [1, 1])],
    "unsplit": [("east", "a", [4, 4]), ("east", "b", [1, 1])],
    "unnamed_sets": [("east", "a", [4, 4]), ("east", "", [1, 1])],
    "partial": [("east", "a", [4, 4]), ("east", "b", [1, 1])],
    "barren": [("east", "a", [4] * 20), ("east", "b", [0, 0])],
    "nearly_all": [("east", "a", [1] + [0] * 8)],
}
EFFORT = [
    ("no_region", "combined", "a", 300),
    ("no_region", "combined", "b", 1000),
    ("unsplit", "east", "", 1000),
    ("unnamed_sets", "east", "a", 400),
    ("partial", "east", "a", 1000),
    ("barren", "east", "a", 4000),
    ("barren", "east", "b", 20_000),
    ("nearly_all", "east", "a", 1000),
]


@pytest.fixture(scope="module")
def ask(tmp_path_factory):
    trips = [(f, r, fleet, y) for f, rows in OBSERVED.items() for r, fleet, ys in rows for y in ys]
    sets = [(n, 2020, f, r, fleet, 100) for n, (f, r, fleet, _) in enumerate(trips)]
    tables = {
        "feeds/observer_sets": [("trip_id", "year", "gear", "region", "fleet", "hours"), *sets],
        "feeds/observer_catch": [
            ("trip_id", "species", "disposition", "count"),
            *((n, "bull", "dead", trip[-1]) for n, trip in enumerate(trips)),
        ],
        "feeds/annual_effort": [
            ("year", "fishery", "region", "fleet", "effort"),
            *((2020, *row) for row in EFFORT),
        ],
        "lookups/gears": [("gear", "fishery", "effort_unit"), *((f, f, "hours") for f in OBSERVED)],
    }
    files = {f"{name}.csv": as_text(rows) for name, rows in tables.items()}
    folder = write_files(tmp_path_factory.mktemp("edges"), files | {"bycatch.yml": SETTINGS})
    with loaded(folder) as answer:
        yield answer


def dead(ask, fishery, columns="discards", method="ratio", pooling="stratified"):
    (row,) = ask(f"""
        select {columns} from {{discard_estimates}}
        where (fishery, fate, region) = ('{fishery}', 'dead', 'combined')
            and (method, pooling) = ('{method}', '{pooling}')""")
    return row


def test_effort_without_a_region_takes_the_sets_and_counts_of_all_regions(ask):
    assert dead(ask, "no_region") == pytest.approx((8 + 4 * 1 + 2 + 1 * 8,))
    assert dead(ask, "no_region", method="model", pooling="annual") == pytest.approx((32.5,))


def test_observed_effort_is_not_expanded_again_where_a_value_is_empty(ask):
    assert dead(ask, "unsplit") == pytest.approx((10 + 2.5 * 6,))
    assert dead(ask, "unnamed_sets", "discards, upper_95") == (10, 10)


def test_a_pool_without_a_catch_could_still_hide_some(ask):
    # 3.69 trips of 4 animals, on 200 of the fleet's 20,000 hours.
    unseen = 3.688879 * 4 / 200 * (19_800 * 20_000) ** 0.5
    assert dead(ask, "barren", "discards, upper_95") == pytest.approx((160, 160 + unseen))


@pytest.mark.parametrize("pooling", ["annual", "stratified"])
def test_the_upper_bound_shrinks_with_coverage_for_a_single_catch(ask, pooling):
    # The shifts are 1/9 once and 1/72 eight times, and 1 of 10 trips is unobserved.
    expected = 1 + 1 / 9 + 13.15 * (10 * (1 / 9**2 + 8 / 72**2)) ** 0.5
    assert dead(ask, "nearly_all", "upper_95", pooling=pooling) == pytest.approx((expected,))


def test_cells_that_annual_effort_lacks_are_reported(ask):
    sql = "select detail, is_minor from {int_strata_findings} where check_name like 'cells_not%'"
    detail = 'partial in 2020: up to 50% of a region\'s observed effort, such as east {"fleet":"b"}'
    assert ask(sql) == [(detail, False)]


def test_a_figure_of_effort_that_is_spelt_in_two_ways_counts_once(tmp_path):
    effort = """\
fishery,region,year,quarter,mesh,effort
L,gulf_of_mexico,2019,1,80,1000
L,gulf_of_mexico,2019,Q1,080,1000
L,gulf_of_mexico,2019,1,100,300"""
    feeds = {
        "annual_effort": effort,
        "observer_sets": "trip_id,year,gear,area,quarter,mesh,hooks\nA,2019,L,5,1,80,100",
        "logbook": None,
    }
    with loaded(clean(tmp_path, "strata: {by: [quarter, mesh]}", **feeds)) as answer:
        assert answer("select sum(effort) from {int_given_effort}") == [(1300,)]


def test_a_by_column_may_have_the_name_of_one_that_a_model_adds(tmp_path):
    names = "known_date,is_sampled,placing_area,by_values"
    values = "2001-01-01,0,x,y"
    feeds = {
        "annual_effort": f"fishery,region,year,{names},effort\nL,atlantic,2018,{values},70",
        "observer_sets": f"trip_id,year,gear,area,{names},hooks\nA,2019,L,5,{values},100",
        "logbook": f"trip_id,land_date,gear,area,{names},sets,hooks_per_set\n"
        f"A,2019-05-01,L,5,{values},1,100",
    }
    with loaded(clean(tmp_path, f"strata: {{by: [{names}]}}", **feeds)) as answer:
        assert answer("select land_date, is_sampled from {stg_logbook}") == [
            (date(2019, 5, 1), True)
        ]
        assert answer("select area, region from {stg_observer_sets}") == [("5", "gulf_of_mexico")]
        assert answer("select effort from {int_given_effort}") == [(70,)]
        assert answer("select distinct stratum ->> 'is_sampled' from {int_strata}") == [("0",)]
        assert answer("from {stg_strata_faults}") == []


def test_only_rounding_is_kept_from_making_a_bound_negative():
    """A total of 10, with bounds that are 4, 10 and a hair, and 13 below it."""
    sums = """(
        select 'f' as fishery, 'cod' as species, 'dead' as fate, 'north' as region, 2020 as year,
            'model' as method, 'annual' as pooling, 100 as effort, 10 as discards, 1 as m,
            0.5 as largest_set_share, false as is_exact, 2 as error, 5 as above,
            unnest([4, 10 + 1e-12, 13]) as below)"""
    given = {
        "int_model_estimates": sums,
        "int_stratified_estimates": f"(from {sums} limit 0)",
        "int_partial_estimates": f"(from {sums} limit 0)",
        "int_expansions": f"""(
            select distinct fishery, region, year, 1 as rate_per, 'hours' as effort_unit,
                0 as own_year_pool from {sums})""",
        "int_pool_sums": """(
            select 0 as pool, 'cod' as species, 'dead' as fate, 2 as n, 1 as m, 2 as trips,
                1 as animals, 1 as largest_share_of_animals)""",
    }
    with connect() as connection:
        summed = Evaluator(connection, given).ref("int_summed_estimates")
        wrong, rounded, usual = connection.sql(
            f"select lower_95 from {summed} order by 1"
        ).fetchall()
    assert (wrong, usual) == ((-3,), (6,))
    assert 0 <= rounded[0] < 1e-11
