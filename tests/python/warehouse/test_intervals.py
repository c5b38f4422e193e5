"""What must hold of any interval for total deaths, on known hard cases and on seeded samples."""

import numpy as np
import pytest
from scipy.stats import chi2, gamma, t

from programmes import ANNUAL, PARTIAL, Haul, Programme, findings, hauls, programmes, totals
from small import loaded

SEEDS, RATES = range(12), (0, 0.2, 0.5, 0.8, 1)
YEARS, FATES = (2018, 2019, 2020), ("dead", "live")


def drawn(seed):
    """Three years in two regions, of a species that is rare, shoaling or common."""
    rng = np.random.default_rng(seed)
    mean, shape = [(0.1, 1), (2, 0.05), (3, 0.7)][seed % 3]
    count = rng.integers(8, 25)
    return [
        Haul(*rng.poisson(rng.gamma(shape, mean / shape) * rng.random(2)), year, region)
        for year in YEARS
        for region in ("north", "south")
        for _ in range(count)
    ]


def with_one_more(seed, fate):
    observed = drawn(seed)
    place = np.random.default_rng([seed, 1]).integers(len(observed) // 3)  # in the first year
    observed[place] = observed[place]._replace(**{fate: getattr(observed[place], fate) + 1})
    return observed


def seeded():
    fisheries = {}
    for seed in SEEDS:
        fisheries |= {f"s{seed}_m{int(m * 10)}": Programme(drawn(seed), 400, [(m,)]) for m in RATES}
        for fate in ("dead", "live"):
            fisheries[f"s{seed}_{fate}"] = Programme(with_one_more(seed, fate), 400, [(0.5,)])
    return fisheries


def two_trips(mortality):
    sets = [(1, 2, "a", 500), (0, 0, "a", 500), (3, 0, "b", 750), (2, 0, "b", 250)]
    observed = [Haul(dead, live, trip=trip, hours=hours) for dead, live, trip, hours in sets]
    return Programme(observed, 10_000, [(mortality,)])


def by_year(*years):
    return [h._replace(year=year) for year, own in zip(YEARS, years, strict=True) for h in own]


def first_animal(seed, **animal):
    """A year with no catch but this, and a shoal in a later one. Trips are few and unequal."""
    rng = np.random.default_rng([seed, 2])
    hours = rng.integers(1, 9, (3, 3 + seed)).tolist()
    observed = by_year(*([Haul(hours=own) for own in year] for year in hours))
    observed[0] = observed[0]._replace(**animal)
    observed[-1] = observed[-1]._replace(dead=40 * (seed % 2), live=25, hours=20)
    return Programme(observed, 900, [(0.1,)])


def certain(year, rate_high):
    """Its only error is that of mortality."""
    return Programme([Haul(live=100, year=year)] * 20, 400, [(0.3, 0.1, rate_high)])


NONE = hauls([], 20)
KNOWN = {
    "turtle": Programme(by_year(NONE, [Haul(live=1), *NONE[1:]], hauls([1], 20)), 400, [(0.05,)]),
    "shoal": Programme(by_year(NONE, hauls([1], 20), hauls([60, 40, 80], 20))),
    "huge": Programme(by_year(*[hauls([1, 2] * 10)] * 2, hauls([2000, *[1, 2] * 9], 20))),
    **{f"first{seed}": first_animal(seed) for seed in range(6)},
    **{f"first{seed}_{f}": first_animal(seed, **{f: 1}) for seed in range(6) for f in FATES},
    **{f"two_m{int(m * 10)}": two_trips(m) for m in RATES},
}
UNEVEN = hauls([1] * 10, year=2024) + hauls([10] * 40, year=2024, region="south")
# Worked for annual rates. Each case has a year to itself, and so its own sum of all fisheries.
WORKED = {
    **{f"gear{n}": Programme(hauls([9, 1, 1, 1], 20, year=2021)) for n in range(16)},
    **{f"alike{n}": certain(2022, 0.6) for n in range(6)},
    **{f"own{n}": certain(2023, 0.6 + n / 1e6) for n in range(6)},
    "uneven": Programme(UNEVEN, {("north", 2024): 900, ("south", 2024): 100}),
    "even": Programme(UNEVEN, {("north", 2024): 200, ("south", 2024): 800}),
}
SETTINGS = {"annual": ANNUAL, "default": "", "stratified": "method: ratio\npooling: stratified"}


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    found = {}

    def build(name):
        if name not in found:
            settings = SETTINGS.get(name, PARTIAL)
            fisheries = seeded() | KNOWN | (WORKED if name == "annual" else {})
            with loaded(programmes(tmp_path_factory.mktemp(name), settings, fisheries)) as a:
                found[name] = {
                    region: totals(a, region) for region in ("combined", "north", "south")
                }
                found[name]["findings"] = findings(a)
        return found[name]

    return build


SLOW = [pytest.param(name, marks=pytest.mark.slow) for name in ("stratified", "partial")]
EVERY = pytest.mark.parametrize("name", ["annual", "default", *SLOW])


@EVERY
def test_a_higher_mortality_never_lowers_the_upper_bound(built, name):
    for (fishery, year), _ in built(name)["combined"].items():
        if fishery.endswith("_m0"):
            names = (f"{fishery[:-1]}{int(m * 10)}" for m in RATES)
            uppers = [built(name)["combined"][other, year].upper_95 for other in names]
            assert np.all(np.diff(uppers) > -1e-9), (fishery, year)


@pytest.mark.parametrize("name", ["annual", SLOW[0]])
def test_seeing_an_animal_never_lowers_the_upper_bound(built, name):
    found = built(name)["combined"]
    for seed in SEEDS:
        before = found[f"s{seed}_m5", 2018].upper_95
        assert min(found[f"s{seed}_{fate}", 2018].upper_95 for fate in ("dead", "live")) > before
    for fishery in ("turtle", "shoal"):
        uppers = [found[fishery, year].upper_95 for year in YEARS]
        assert uppers == sorted(uppers)
    assert found["turtle", 2018].upper_95 == pytest.approx(20 * chi2.ppf(0.975, 2) / 2)
    assert found["shoal", 2018].upper_95 > 3000


@EVERY
def test_a_year_s_first_animal_raises_its_upper_bound_whatever_other_years_had(built, name):
    found = built(name)["combined"]
    for seed in range(6):
        with_one = (found[f"first{seed}_{fate}", 2018].upper_95 for fate in FATES)
        assert min(with_one) > found[f"first{seed}", 2018].upper_95, seed


@EVERY
def test_bounds_hold_the_total_and_respect_the_count(built, name):
    fisheries = seeded() | KNOWN | WORKED
    for (fishery, year), row in built(name)["combined"].items():
        if fishery != "all":
            observed, _, ((rate, *_),) = fisheries[fishery]
            count = sum(h.dead + rate * h.live for h in observed if h.year == year)
            assert min(count, row.total_dead) - 1e-9 <= row.lower_95 <= row.total_dead + 1e-9
            assert row.upper_95 >= max(count, row.total_dead) - 1e-9
            if row.total_dead:
                assert row.total_dead * np.exp(1.96 * row.log_se) >= row.upper_95 * (1 - 1e-9)
    assert built("default")["combined"]["huge", 2020].total_dead < 2027


@EVERY
def test_the_upper_bound_of_a_sum_is_not_below_a_part_s(built, name):
    found = built(name)
    for (fishery, year), row in found["combined"].items():
        assert found["combined"]["all", year].upper_95 >= row.upper_95
        if name in ("stratified", "partial") and fishery.startswith("s") and fishery != "shoal":
            parts = [found[region][fishery, year] for region in ("north", "south")]
            assert row.total_dead == pytest.approx(sum(part.total_dead for part in parts))
            assert row.upper_95 >= max(part.upper_95 for part in parts)


def test_one_huge_haul_is_named_and_a_few_animals_are_not(built):
    details = built("annual")["findings"]["dominant_catch"]
    (huge,) = (detail for detail in details if " in huge in " in detail)
    assert "2,000 animals of fish in one set, where 2 is usual, are 99% of" in huge
    assert huge.startswith("feeds/observer_catch.csv, line ")
    rare = [f" in s{seed}_" for seed in SEEDS if seed % 3 == 0] + [" in turtle ", " in shoal "]
    assert not [detail for detail in details if any(name in detail for name in rare)]


def test_skew_shrinks_in_a_sum_of_fisheries(built):
    found = built("annual")["combined"]
    # The manual's steps, worked for one gear and for their sum.
    shifts = 400 * (np.array([9, 1, 1, 1, *[0] * 16]) - 0.6) / 19
    variance, one_more = np.sum(shifts**2), 1.2 * np.sqrt(np.sum(shifts**4) / np.sum(shifts**2))
    for name, count in [("gear0", 1), ("all", 16)]:
        total = 240 * count
        mean, spread = total + one_more, count * variance * (t.ppf(0.975, 19) / 1.959964) ** 2
        spread += one_more**2
        upper = gamma.ppf(0.975, mean**2 / spread, scale=spread / mean)
        df = max(3 * count * variance / one_more**2, 3)
        lower = total / np.exp(t.ppf(0.975, df) * np.sqrt(np.log1p(count * variance / total**2)))
        assert found[name, 2021][3:5] == pytest.approx((max(lower, 12 * count), upper), rel=1e-6)
    assert found["all", 2021].upper_95 == pytest.approx(5700, rel=0.03)


def test_fisheries_with_one_rate_of_mortality_share_its_error(built):
    shared, apart = (built("annual")["combined"]["all", year] for year in (2022, 2023))
    assert (shared.cv, *shared[3:5]) == pytest.approx((0.5 / 3.92 / 0.3, 24e3, 144e3), rel=1e-3)
    assert apart.cv == pytest.approx(shared.cv / np.sqrt(6), rel=2e-3)


def test_a_little_unobserved_effort_may_have_caught_none(tmp_path):
    fisheries = {f"n{n}": Programme(hauls([1] * n, 90), 100) for n in (1, 5, 20, 80)}
    with loaded(programmes(tmp_path, ANNUAL + "expand: unobserved", fisheries)) as answer:
        lowers = {name: row.lower_95 for (name, _), row in totals(answer).items()}
    # The rest have none with a chance of 0.9 to the power of the count.
    assert [lowers[name] for name in ("n1", "n5", "n20")] == [1, 5, 20]
    assert lowers["n80"] > 82


def test_reported_discards_keep_their_errors(tmp_path):
    programmes(tmp_path, "", {})
    (tmp_path / "feeds/reported_discards.csv").write_text(
        "fishery,species,region,year,dead_discards,cv\n"
        "trawl,fish,north,2020,100,0.4\npots,fish,north,2020,50,0.6\n"
        "trawl,fish,north,2021,30,1\ntrawl,fish,south,2021,40,1\npots,fish,north,2021,30,\n"
    )
    with loaded(tmp_path) as answer:
        found = totals(answer)
    assert found["all", 2020].cv == pytest.approx(50 / 150) and not found["all", 2020].interval_note
    assert found["all", 2020].lower_95 < 100 and found["all", 2020].upper_95 > 240
    assert found["trawl", 2021].standard_error == found["all", 2021].standard_error == 50
    assert found["pots", 2021][1:] == (
        0,
        0,
        30,
        30,
        0,
        "Reported discards without a cv are taken as exact.",
    )


def test_a_combined_rate_that_is_far_from_its_regions_says_so(built):
    found = built("annual")["findings"].items()
    assert [(check, text) for check, details in found for text in details if "even" in text] == [
        (
            "combined_is_not_the_sum",
            "fish in uneven, 2024: combined has 8,200 discards, and its regions 1,900 "
            "together. pooling: stratified gives 1,900",
        )
    ]
