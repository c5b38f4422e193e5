"""Strata and discard-to-kept, against other implementations on BycatchEstimator's fleet."""

import pandas as pd
import pytest

from small import loaded
from support import reference, write_files

DESIGNS = {
    "fleets": "{by: [fleet], ladder: [{year: 2}, region, fleet]}",
    "months": "{by: [fleet, season, month], ladder: [{year: 2}, region, fleet, month]}",
}


def workspace(folder, settings, unit):
    """Each trip is one set, and its effort is the column `unit`."""
    fleet, observed = (
        pd.read_csv(reference("llsim_trips", "sources", f"{name}_trips.csv"))
        .rename_axis("trip_id")
        .reset_index()
        .rename(columns={"area": "region", "hooks": "trip_hooks"})
        .assign(gear="LL")
        for name in ("fleet", "observed")
    )
    catch = observed[["trip_id"]].assign(species="marlin", fate="dead", count=observed.blue_marlin)
    files = {
        "bycatch.yml": f"columns: {{logbook: {{region: region}}}}\n{settings}",
        "lookups/gears.csv": f"code,fishery,effort_unit\nLL,pelagic,{unit}",
        "feeds/logbook.csv": fleet.to_csv(index=False),
        "feeds/observer_sets.csv": observed.to_csv(index=False),
        "feeds/observer_catch.csv": catch.to_csv(index=False),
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
