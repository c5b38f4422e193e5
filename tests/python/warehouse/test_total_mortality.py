"""The interval for total deaths, and `expand: unobserved`, on cases that can be worked by hand."""

import numpy as np
import pytest

from bycatch.estimators.delta_lognormal import delta_lognormal
from clean import DEAD, SET, TRIPS, catch, clean, logbook, sets
from small import ask, loaded
from support import write_files

ALIVE = DEAD.replace("discarded_dead", "discarded_alive")
ANNUAL = "method: ratio\npooling: annual\n"
EFFORT = "fishery,region,year,effort\nL,gulf_of_mexico,2019,{}\nL,gulf_of_mexico,2020,{}"
COUNTS = [1, 1, 3, 40, 0, 2, 2, 5]
UNEVEN = catch(trips=[]) + "".join(
    f"{year}-{n},1,great_hammerhead,dead,{count}\n"
    for (year, n), count in zip(TRIPS, COUNTS, strict=True)
)


def total(columns, fishery="all", year=2019, species="great_hammerhead"):
    return f"""
        select {columns} from {{total_mortality}}
        where (region, fishery, year, species) = ('combined', '{fishery}', {year}, '{species}')"""


def with_four_species(folder, settings, **feeds):
    species = "species: [great_hammerhead, bull, lemon, tiger]\n"
    return write_files(clean(folder, **feeds), {"bycatch.yml": species + settings})


def of(species, rows):
    """The rows of a file of catch, without their header, as another species."""
    return rows.partition("\n")[2].replace("great_hammerhead", species)


@pytest.fixture(scope="module")
def annual(tmp_path_factory):
    """Each case has a species. 2021 has a single trip, and 2019 a research set.

    Great hammerheads are all dead, and each dead bull shark has a live one beside it.
    """
    trips, bull = [*TRIPS, (2021, 1)], of("bull", UNEVEN)
    even = catch(DEAD, trips=trips)
    others = [bull, bull.replace("dead", "alive"), of("lemon", even), of("tiger", even)]
    folder = with_four_species(
        tmp_path_factory.mktemp("annual"),
        ANNUAL + "back_calculate_from: 2017",
        annual_effort=EFFORT.format(2e4, 2e4) + "\nL,gulf_of_mexico,2021,20000",
        observer_sets=sets(trips=trips) + "R,1,V,2019-02-01,L,research,5,1000",
        observer_catch=UNEVEN + "".join(others) + "R,1,tiger,dead,7",
        post_release_mortality="species,fishery,rate\nbull,L,0.5",
        reported_discards="fishery,species,region,year,dead_discards\nall,tiger,atlantic,2019,100",
    )
    with loaded(folder) as answer:
        yield answer


def test_one_pool_and_one_fate_have_the_error_of_ratio(annual):
    estimate = """
        select discards, cv from {discard_estimates}
        where (region, method, pooling, year) = ('combined', 'ratio', 'annual', 2019) and m > 0
            and species = 'great_hammerhead'"""
    (ours,) = annual(total("total_dead, cv"))
    assert ours == pytest.approx(*annual(estimate))
    # The shifts are (y − 11.25) ÷ 1,500 hooks, on 20,000 hooks.
    assert ours == pytest.approx((450, np.sqrt(1104.75) / 1500 * 20_000 / 450))


def test_fates_that_go_together_add_their_errors(annual):
    expected = 1.5 * np.sqrt(1104.75) / 1500 * 20_000
    assert annual(total("standard_error", species="bull")) == [pytest.approx((expected,))]


def test_counted_and_reported_parts_move_the_interval_and_do_not_widen_it(annual):
    columns = "total_dead - lower_95, upper_95 - total_dead, standard_error, total_dead"
    (alone,) = annual(total(columns, year=2020, species="tiger"))
    assert annual(total(columns, species="tiger")) == [pytest.approx((*alone[:3], 80 + 7 + 100))]
    reported = total("lower_95, upper_95, cv", "all (as reported)", species="tiger")
    assert annual(reported) == [(100, 100, 0)]


def test_years_without_an_interval_say_why(annual):
    columns = "total_dead, cv, lower_95, upper_95, interval_note"
    assert annual(total(columns, "bottom_longline", 2018, "lemon")) == [
        (pytest.approx(40), None, None, None, "No interval: the year is back-calculated.")
    ]
    assert annual(total(columns, year=2021, species="lemon")) == [
        (80, None, None, None, "bottom_longline: No interval exists with a single trip.")
    ]


@pytest.mark.parametrize(
    "settings",
    [
        "",
        "method: ratio\npooling: filled",
        "method: mean_ratio\npooling: stratified\nstrata: {by: [quarter]}",
    ],
)
def test_full_coverage_is_a_count_and_leaves_only_the_bounds_of_mortality(tmp_path, settings):
    feeds = {
        "observer_catch": UNEVEN + of("bull", catch(DEAD, ALIVE)),
        "post_release_mortality": "species,fishery,rate,rate_low,rate_high\nbull,L,0.5,0.2,0.6",
    }
    if "strata" in settings:
        feeds["logbook"] = logbook().replace(",10,500", ",1,500")
    else:
        feeds["annual_effort"] = EFFORT.format(2000, 2000)
    with loaded(with_four_species(tmp_path, "expand: unobserved\n" + settings, **feeds)) as answer:
        scenarios = """
            select distinct total_dead from {catch_scenarios}
            where year = 2019 and species = 'great_hammerhead'"""
        assert answer(scenarios) == [(45,)]
        assert answer(total("total_dead, lower_95, upper_95, cv")) == [(45, 45, 45, 0)]
        columns = "total_dead, lower_95, upper_95, standard_error, mortality_share"
        expected = (12, 9.6, 12.8, 3.2 / 2 / 1.959964, 1)
        assert answer(total(columns, species="bull")) == [pytest.approx(expected)]


def test_the_variance_shrinks_with_coverage_and_no_bound_is_below_the_count(tmp_path):
    feeds = {"observer_catch": UNEVEN, "annual_effort": EFFORT.format(2500, 2500)}
    with loaded(clean(tmp_path, ANNUAL + "expand: unobserved", **feeds)) as answer:
        ((error, lower),) = answer(total("standard_error, lower_95"))
        assert error == pytest.approx(np.sqrt(1104.75) / 1500 * 2500 * np.sqrt(1 - 2000 / 2500))
        assert lower == 45  # the one trip that is left may have caught none
        assert answer("from {discard_estimates} where lower_95 < observed") == []
        pooled = """
            select discards from {discard_estimates}
            where (region, method, pooling, year) = ('combined', 'ratio', 'pooled', 2019)
                and m > 0"""
        assert answer(pooled) == [pytest.approx((45 + 54 / 4000 * 500,))]


def test_a_fishery_that_never_had_a_weight_leaves_the_sum_its_interval(tmp_path):
    gillnet = "".join(f"G{n},1,V,2019-02-01,GN,commercial,5,\n" for n in (1, 2))
    feeds = {
        "observer_sets": sets() + gillnet,
        "observer_catch": UNEVEN.replace("count", "weight"),
        "annual_effort": "fishery,region,year,effort\nGN,gulf_of_mexico,2019,50",
    }
    columns = "total_dead, cv, lower_95, upper_95"
    with loaded(clean(tmp_path, ANNUAL + "catch_unit: kg", **feeds)) as answer:
        assert answer(total(columns, "gillnet")) == [(0, None, None, None)]
        assert answer(total(columns)) == [pytest.approx(*answer(total(columns, "bottom_longline")))]


def test_a_pooled_interval_reaches_each_year_s_own_rate(tmp_path):
    many = [(year, n) for year in (2019, 2020) for n in range(1, 7)]
    rows = [f"{y}-{n},1,great_hammerhead,dead,{200 + n if y == 2019 else 20 + n}" for y, n in many]
    feeds = {"observer_sets": sets(trips=many), "observer_catch": catch(trips=[]) + "\n".join(rows)}
    with loaded(clean(tmp_path, **feeds)) as answer:
        for year, per_set in [(2019, 203.5), (2020, 23.5)]:
            ((lower, upper),) = answer(total("lower_95, upper_95", year=year))
            assert lower < per_set * 40 < upper
        found = dict(answer("select check_name, detail from {int_borrowing_findings}"))
    assert "2 years from 2019 to 2020" in found["years_differ"]


def test_a_biased_method_s_interval_takes_in_that_of_ratio(tmp_path):
    many = [(2019, n) for n in range(1, 7)]
    small_and_large = sets(SET.replace("500", "50"), SET.replace(",1,", ",2,"), trips=many)
    two_each = catch(DEAD, DEAD.replace(",1,", ",2,"), trips=many)
    clean(
        tmp_path,
        "method: mean_ratio\npooling: annual",
        observer_sets=small_and_large,
        observer_catch=two_each,
    )
    ((estimate, lower, error),) = ask(tmp_path, total("total_dead, lower_95, standard_error"))
    by_ratio = 4 / 550 * 20_000
    assert estimate == pytest.approx((2 / 50 + 2 / 500) / 2 * 20_000) and lower < by_ratio
    assert error == pytest.approx(np.hypot(estimate / np.sqrt(24), estimate - by_ratio))


BULLS = np.random.default_rng(2).negative_binomial(1, 0.15, 200)


@pytest.fixture(scope="module")
def lognormal(tmp_path_factory):
    """2019 has its four usual sets, and 2020 one for each count of bull sharks."""
    rows = [f"T{n},1,bull,dead,{count}" for n, count in enumerate(BULLS)]
    observed = [f"T{n},1,V,2020-06-01,L,,5,500" for n in range(200)]
    feeds = {
        "observer_sets": sets(trips=TRIPS[:4]) + "\n".join(observed),
        "observer_catch": catch(trips=[]) + "\n".join(rows),
    }
    folder = with_four_species(tmp_path_factory.mktemp("lognormal"), "pooling: annual", **feeds)
    with loaded(folder) as answer:
        yield answer


def test_a_species_never_seen_has_an_upper_bound_by_any_method(lognormal):
    expected = (0, 0, 3.688879 / 2000 * 20_000)
    assert lognormal(total("total_dead, lower_95, upper_95")) == [pytest.approx(expected)]


def test_the_first_order_error_of_delta_lognormal_is_near_that_of_leaving_out_each_trip(lognormal):
    counts = BULLS

    def estimate(sample):
        logs = np.log(sample[sample > 0])
        return 40 * delta_lognormal(len(sample), len(logs), logs.mean(), logs.var(ddof=1)).rate

    shifts = np.array([estimate(counts) - estimate(np.delete(counts, n)) for n in range(200)])
    by_ratio = 40 * (counts - counts.mean()) / 199
    bias_squared = (estimate(counts) - 40 * counts.mean()) ** 2 - np.sum((shifts - by_ratio) ** 2)
    ((error,),) = lognormal(total("standard_error", year=2020, species="bull"))
    assert error == pytest.approx(np.sqrt(np.sum(shifts**2) + max(bias_squared, 0)), rel=0.03)
