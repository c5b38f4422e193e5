"""Cells and their ladder, against the rules applied one cell at a time."""

import json

import numpy as np
import pandas as pd
import pytest

import quick
from bycatch.errors import UsageError
from bycatch.estimators.delta_lognormal import delta_lognormal
from bycatch.warehouse.check import check
from bycatch.workspace import Workspace
from clean import LANDING, SET, TOTALS, TRIPS, clean, logbook, sets, table
from small import ask, loaded
from support import copy_workspace, query, write_files

LADDER = ["quarter", {"year": 1}, "region", "fleet", "year"]
KEY = ["region", "year", "fleet", "quarter"]


def simulated_sets():
    """Some trips span quarters, regions or years, and some sets have no fleet."""
    rng = np.random.default_rng(3)
    trip = np.repeat(np.arange(110), 3)

    def per_trip(values, p=None):
        return np.where(
            rng.random(330) < 0.1, rng.choice(values, 330), rng.choice(values, 110, p=p)[trip]
        )

    frame = pd.DataFrame({"trip_id": trip, "set_number": np.arange(330), "gear": "L"})
    frame["year"] = per_trip([2001, 2002, 2003, 2005], [0.6, 0.3, 0.07, 0.03])
    frame["month"] = per_trip([2, 5], [0.7, 0.3])
    frame["region"] = per_trip(["east", "west"], [0.85, 0.15])
    frame["fleet"] = per_trip(["a", "b", None], [0.8, 0.15, 0.05])
    frame["hooks"] = rng.integers(100, 900, 330)
    frame["dead"], frame["live"] = (rng.negative_binomial(1, p, 330) for p in (0.5, 0.7))
    return frame.assign(quarter=(frame.month + 2) // 3)


SETS = simulated_sets()
CELLS = pd.MultiIndex.from_product(
    [["east", "west"], range(2001, 2009), ["a", "b", None], [1, 2]], names=KEY
).to_frame(index=False)
CELLS["effort"] = 60_000.0 + 100 * np.arange(len(CELLS))


def pool_of(cell):
    """The rung, and which sets are on it."""
    ignored, within = set(), 0
    for rung, step in enumerate([None, *LADDER]):
        within = step["year"] if isinstance(step, dict) else within
        ignored |= {step} if isinstance(step, str) else set()
        inside = pd.Series(True, SETS.index)
        for name in set(KEY) - ignored:
            same = (
                abs(SETS.year - cell.year) <= within if name == "year" else SETS[name] == cell[name]
            )
            inside &= same
        if SETS.trip_id[inside].nunique() >= 5:
            return rung, inside
    return len(LADDER), inside


POOLS = [pool_of(cell) for _, cell in CELLS.iterrows()]


@pytest.fixture(scope="module")
def fleet(build_once):
    def make(folder):
        catch = SETS.melt(["trip_id", "set_number"], ["dead", "live"], "fate", "count")
        strata = {"by": ["fleet", "quarter"], "ladder": LADDER}
        spelt = CELLS.assign(
            fishery="L", fleet=CELLS.fleet.str.upper(), quarter="Q" + CELLS.quarter.astype(str)
        )
        files = {
            "bycatch.yml": f"method: ratio\npooling: stratified\nstrata: {json.dumps(strata)}",
            "feeds/observer_sets.csv": SETS.drop(columns="quarter").to_csv(index=False),
            "feeds/observer_catch.csv": catch.assign(species="bull").to_csv(index=False),
            "feeds/annual_effort.csv": spelt.to_csv(index=False),
            "feeds/post_release_mortality.csv": "species,fishery,rate\nbull,L,0.4",
        }
        quick.refresh(write_files(folder, files))

    return build_once("strata", make)


def test_each_cell_has_the_rate_of_its_first_rung_with_enough_trips(fleet):
    rows = {
        (r["region"], r["year"], *json.loads(r["stratum"]).values(), r["method"]): r
        for r in query(fleet, "from stratum_estimates where fate = 'dead'")
    }
    assert len(rows) == 3 * len(CELLS) and {rung for rung, _ in POOLS} == set(range(6))
    for cell, (rung, inside) in zip(CELLS.itertuples(), POOLS, strict=True):
        pool = SETS[inside]
        rates = pool.dead / pool.hooks
        logs = np.log(rates[rates > 0])
        expected = {
            "ratio": pool.dead.sum() / pool.hooks.sum(),
            "mean_ratio": rates.mean(),
            "delta_lognormal": delta_lognormal(len(pool), len(logs), logs.mean(), logs.var()).rate,
        }
        for method, rate in expected.items():
            fleet_name = None if pd.isna(cell.fleet) else cell.fleet
            row = rows[cell.region, cell.year, fleet_name, str(cell.quarter), method]
            assert (row["rung"], row["n"], row["trips"]) == (
                rung,
                len(pool),
                pool.trip_id.nunique(),
            )
            assert row["discards"] == pytest.approx(rate * cell.effort, rel=1e-10)
    assert rows["west", 2003, "a", "1", "ratio"]["pool"] == "west, 2002 to 2004, fleet a"


@pytest.mark.parametrize("year", [2001, 2003, 2008])
def test_a_trip_counts_once_in_the_error_of_a_total(fleet, year):
    deaths, hooks = (SETS.dead + 0.4 * SETS.live).to_numpy(), SETS.hooks.to_numpy()
    terms = [
        (e, inside.to_numpy())
        for e, y, (_, inside) in zip(CELLS.effort, CELLS.year, POOLS, strict=True)
        if y == year
    ]

    def total(kept):
        return sum(
            e * deaths[inside & kept].sum() / hooks[inside & kept].sum() for e, inside in terms
        )

    whole = total(True)
    trips = SETS.trip_id.to_numpy()
    variance = sum((whole - total(trips != trip)) ** 2 for trip in set(trips))
    sql = "from total_mortality where (region, fishery, year) = ('combined', 'all', ?)"
    (row,) = query(fleet, sql, year)
    assert row["total_dead"] == pytest.approx(whole, rel=1e-10)
    assert row["standard_error"] ** 2 * row["sampling_share"] == pytest.approx(variance, rel=1e-9)
    assert row["years_share"] > 0 and row["lower_95"] < whole < row["upper_95"]


def test_stratified_rows_are_the_sums_of_cells_and_of_regions(fleet):
    sql = """
        select any_value(estimates.discards) as whole, sum(cells.discards) as parts
        from discard_estimates as estimates
        join stratum_estimates as cells using (species, fate, year, method)
        where pooling = 'stratified' and estimates.region in (cells.region, 'combined')
        group by estimates.region, fate, year, method"""
    rows = query(fleet, sql)
    assert len(rows) == 3 * 2 * 8 * 3
    assert [r["whole"] for r in rows] == pytest.approx([r["parts"] for r in rows])
    warned = query(fleet, "select check_name from data_quality where result = 'warning'")
    assert {"borrowed_rates", "effort_without_a_stratum"} <= {r["check_name"] for r in warned}


BY_FLEET = "pooling: stratified\nstrata: {by: [fleet], min_trips: 1%s}\n"


def with_fleet(text, fleet):
    header, *rows = text.splitlines()
    return "\n".join([header + ",fleet", *(f"{row},{fleet(i)}" for i, row in enumerate(rows))])


def test_unobserved_effort_is_null_until_the_ladder_reaches_sets(tmp_path):
    feeds = {
        "logbook": with_fleet(logbook(), lambda i: "b" if i == 0 else "a"),
        "observer_sets": with_fleet(sets(), lambda i: "a"),
    }
    with loaded(clean(tmp_path, BY_FLEET % "", **feeds)) as answer:
        assert answer(TOTALS) == [(None,), pytest.approx((80,))]
        assert answer("select count(cv) from {total_mortality} where year = 2019") == [(0,)]
        found = dict(answer("select check_name, detail from {int_strata_findings}"))
    assert "25.0% of the effort" in found["cells_without_a_rate"]
    clean(tmp_path, BY_FLEET % ", ladder: fleet", **feeds)
    assert ask(tmp_path, TOTALS) == [pytest.approx((80,))] * 2


def test_a_new_pooling_is_summed_up_by_the_totals_that_it_moves(small_warehouse, tmp_path):
    folder = copy_workspace(small_warehouse, tmp_path)
    summary = quick.refresh(write_files(folder, {"bycatch.yml": "pooling: stratified"}))
    assert summary.largest_total_changes and summary.largest_changes == []


def test_cells_are_net_of_research_and_a_trip_of_two_fleets_has_none(tmp_path):
    research = ["R,1,V,2019-02-01,L,research,5,1000,a", "R,2,V,2019-02-01,L,research,5,1900,c"]
    second_row = "2019-1,V1,2019-02-20,3,L,5,10,500,bull,9,b"
    feeds = {
        "logbook": with_fleet(logbook(trips=TRIPS[:4]), lambda i: "aaab"[i]) + "\n" + second_row,
        "observer_sets": "\n".join([with_fleet(sets(), lambda i: "a"), *research]),
    }
    sql = "select distinct stratum::json ->> 'fleet', effort from {stratum_estimates} order by all"
    # Fleet c has no logbook trip, so its 1,900 hooks take a tenth from every other cell.
    assert ask(clean(tmp_path, BY_FLEET % "", **feeds), sql) == [
        ("a", pytest.approx(8100)),
        ("b", pytest.approx(4500)),
        (None, pytest.approx(4500)),
    ]


@pytest.mark.parametrize(
    ("strata", "message"),
    [
        ("{by: [land_date]}", "a cell of each trip or day"),
        ("{by: [sailed]}", "sailed has 30 values in logbook.*looks like a date"),
        ("{by: [ticket]}", "ticket has 120 values in logbook"),
        ("{by: [flet]}", "feeds/observer_sets.csv has no column flet"),
        ("{by: [region]}", "has its own region already"),
        ("{ladder: [fleet]}", "the ladder's fleet is not one of region, year"),
        ("{ladder: [year, {year: 2}]}", "adds no year"),
        ("{ladder: [{region: 2}]}", "a step is a column's name"),
    ],
)
def test_strata_that_cannot_work_are_refused(tmp_path, strata, message):
    trips = [(year, n) for year in range(1991, 2021) for n in range(1, 5)]
    header = logbook().partition("\n")[0] + ",sailed,ticket"
    feeds = {
        "logbook": table(header, LANDING + ",{y}-01-01,T{trip}", trips=trips),
        "observer_sets": table(sets().partition("\n")[0] + ",sailed,ticket", SET + ",x,y"),
    }
    with pytest.raises(UsageError, match=message):
        check(Workspace(clean(tmp_path, f"strata: {strata}", **feeds)))
