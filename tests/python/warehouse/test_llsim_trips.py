"""Strata and discard-to-kept, against other implementations on BycatchEstimator's fleet."""

import pandas as pd
import pytest

from small import loaded
from support import reference, write_files

DESIGNS = {
    "fleets": "{by: [fleet], ladder: [{year: 2}, region, fleet]}",
    "months": "{by: [fleet, season, month], ladder: [{year: 2}, region, fleet, month]}",
}
TRIPS = """
    select _line as trip_id, year, month, 'LL' as gear, area as region, fleet, season,
        hooks as trip_hooks, swordfish, 'commercial' as program
    from {}_trips"""
CATCH = """
    select _line as trip_id, 'marlin' as species, 'dead' as fate, blue_marlin as count
    from observed_trips"""


def workspace(folder, settings, unit):
    """The two files as they are. Each trip is one set, and its effort is the column `unit`."""
    sources = reference("llsim_trips", "sources").iterdir()
    files = {f"sources/{source.name}": source.read_bytes() for source in sources} | {
        "bycatch.yml": settings,
        "lookups/gears.csv": f"code,fishery,effort_unit\nLL,pelagic,{unit}",
        "feeds/logbook.sql": TRIPS.format("fleet"),
        "feeds/observer_sets.sql": TRIPS.format("observed"),
        "feeds/observer_catch.sql": CATCH,
    }
    return write_files(folder, files)


def expected(name):
    return pd.read_csv(reference("llsim_trips", "expected", f"{name}.csv"))


@pytest.mark.parametrize("design", DESIGNS)
def test_stratified_totals(tmp_path, design):
    theirs = expected("stratified").query("design == @design")
    with loaded(workspace(tmp_path, f"strata: {DESIGNS[design]}", "trip_hooks")) as answer:
        for method in ("ratio", "mean_ratio", "delta_lognormal"):
            ours = answer(f"""
                select discards from {{discard_estimates}}
                where (pooling, region, fate) = ('stratified', 'combined', 'dead')
                    and method = '{method}' order by year""")
            assert [total for (total,) in ours] == pytest.approx(list(theirs[method]), rel=1e-8)
        cells = answer("""
            select count(*), count(*) filter (rung > 0) from {stratum_estimates}
            where method = 'ratio' and fate = 'dead' group by year order by year""")
    assert cells == list(zip(theirs.cells, theirs.cells_borrowing, strict=True))


def test_discard_to_kept(tmp_path):
    with loaded(workspace(tmp_path, "", "swordfish")) as answer:
        ours = answer("""
            select effort, rate, discards from {discard_estimates}
            where (pooling, region, fate, method) = ('annual', 'combined', 'dead', 'ratio')
            order by year""")
    theirs = expected("discard_to_kept")[["K", "r", "total"]].itertuples(index=False)
    assert ours == [pytest.approx(tuple(row), rel=1e-8) for row in theirs]
