"""A simulated fleet under each method, pooling and `expand`."""

import pytest

import quick
from sizes.measured import simulated_fleet
from support import query, write_files

DESIGNS = {
    "strata": "",
    "borrowed rates": "strata: {by: [mesh], min_trips: 6}, expand: unobserved",
    "partial": "pooling: partial",
    "model": "method: model, model: {terms: [year, region, mesh], family: tweedie}",
    "pooled": "method: delta_lognormal, pooling: pooled, sampling_unit: trip",
    "filled": "method: mean_ratio, pooling: filled, expand: unobserved",
    "annual": "pooling: annual",
}
pytestmark = pytest.mark.slow


@pytest.fixture(scope="module", params=DESIGNS)
def fleet(request, tmp_path_factory):
    given = DESIGNS[request.param]
    strata = "" if "strata" in given else "strata: {by: [mesh], min_trips: 2},"
    settings = f"{{preset: general, observer_effects: false, {strata} {given}}}"
    folder = write_files(tmp_path_factory.mktemp("fleet"), simulated_fleet(5))
    quick.refresh(write_files(folder, {"bycatch.yml": settings}))
    return folder


def test_every_row_has_its_totals_discards_and_an_error(fleet):
    """The refresh has proved that the classes add up to them."""
    sql = """
        select * replace (if(species = 'cod', animals, weight) as animals),
            if(species = 'cod', animals_se, weight_se) as error
        from discard_sizes join (
            select species, region, fishery, year, total, standard_error
            from intermediate.int_totals where quantity = 'discards'
        ) using (species, region, fishery, year)"""
    rows = query(fleet, sql)
    assert len(rows) == 2 * 3 * 3
    for row in rows:
        assert row["animals"] == pytest.approx(row["total"])
        assert 0 < row["error"] <= row["standard_error"] * (1 + 1e-9)
        assert row["mean_weight"] == pytest.approx(0.5)
        assert 0 < row["mean_length_se"] < 2
        assert row["n_effective"] > 1
        is_unmeasured = row["year"] == 2021 and row["region"] != "north"
        assert (row["share_borrowed"] > 0.3) == is_unmeasured


def test_strata_undo_the_measuring_of_one_mesh_more_than_the_other(fleet):
    """The meshes discard about 25 and 18.3 fish a haul, of 20 and of 30 cm."""
    sql = "select avg(mean_length) as mean from discard_sizes where region = 'combined'"
    mean, truth = query(fleet, sql)[0]["mean"], (25 * 20 + 18.3 * 30) / 43.3
    (settings,) = query(fleet, "from staging.stg_settings")
    if settings["method"] == "model" or settings["pooling"] in ("stratified", "partial"):
        assert mean == pytest.approx(truth, abs=0.5)
    else:
        assert mean < truth - 1


def test_the_cells_of_a_region_add_up_to_it(fleet):
    sql = "from intermediate.int_compositions where region <> 'combined'"
    rows = query(fleet, sql)
    assert [row["in_cells"] for row in rows] == pytest.approx([row["discards"] for row in rows])


def test_a_fractions_discards_are_the_ratio_estimate(fleet):
    sql = """
        select *, (
            select sum(discards) from discard_estimates as e
            where (e.species, e.region, e.year, e.pooling, e.method)
                = (f.species, f.region, f.year, f.pooling, 'ratio')
        ) as estimate
        from discard_fractions as f"""
    rows = query(fleet, sql)
    assert len(rows) == 2 * 3 * 3
    for row in rows:
        assert row["discards"] == pytest.approx(row["estimate"], rel=1e-9)
        assert row["lower_95"] < row["fraction"] < row["upper_95"]
        assert row["fraction"] == pytest.approx(43.3 / (43.3 + 21 + 31), abs=0.12)
