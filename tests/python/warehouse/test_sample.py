"""Partly watched sets, and the vessel as the sampling unit."""

import numpy as np
import pandas as pd
import pytest

from programmes import ANNUAL, PARTIAL, Haul, Programme, findings, hauls, programmes, totals
from small import loaded
from support import reference, write_files

BY_VESSEL = "sampling_unit: vessel\n"
RATES = """
    select fishery, if(pooling = 'pooled', 'all', year::varchar), species, rate, standard_error,
        rate_lower_95, rate_upper_95, discards
    from {discard_estimates}
    where (region, method, fate) = ('combined', 'ratio', 'dead')
        and pooling in ('annual', 'pooled')"""


def workspace(folder, settings, sets, catch, effort, unit):
    gears = pd.DataFrame({"code": sets.gear.unique()}).assign(effort_unit=unit, rate_per=1000)
    tables = {
        "lookups/gears": gears.assign(fishery=gears.code),
        "feeds/observer_sets": sets.assign(region="sea"),
        "feeds/observer_catch": catch.assign(disposition="discarded_dead"),
        "feeds/annual_effort": effort.assign(region="sea"),
    }
    files = {f"{name}.csv": table.to_csv(index=False) for name, table in tables.items()}
    return write_files(folder, files | {"bycatch.yml": "preset: general\n" + ANNUAL + settings})


def test_partly_watched_hauls_match_r_s_survey(tmp_path):
    whole = pd.read_csv(reference("partial_hauls", "sources", "sets.csv")).assign(
        first_20="first_20"
    )
    cases = []
    for case in ("first_20", "watched", "sorted"):
        seen = [whole[case] == "all", whole[case] == "first_20"]
        cases.append(
            whole.assign(
                gear=case,
                trip_id=case + whole.trip_id,
                sampled_share=np.select(seen, [1, whole.hooks_20 / whole.hooks]),
                count=np.select(seen, [whole["count"], whole.count_20]),
            )
        )
    rows, key = pd.concat(cases), ["trip_id", "set_number"]
    effort = rows.groupby(["gear", "year"]).hooks.sum().rename("effort").reset_index()
    workspace(
        tmp_path,
        "",
        rows[[*key, "gear", "year", "hooks", "sampled_share"]],
        rows.loc[rows["count"] > 0, [*key, "count"]].assign(species="yelloweye"),
        effort.rename(columns={"gear": "fishery"}),
        "hooks",
    )
    with loaded(tmp_path) as answer:
        found = {(case, year): rest for case, year, _, *rest in answer(RATES)}
        coverage = (
            "select fishery, year, watched_effort from {observer_coverage} where region = 'sea'"
        )
        watched = {(case, str(year)): hooks for case, year, hooks in answer(coverage)}
    expected = pd.read_csv(reference("partial_hauls", "expected", "rates.csv"))
    expected = expected[expected.estimator == "raised_to_trip"]
    assert len(expected) == 30
    for row in expected.itertuples():
        rate, error, *_, total = found[row.case, row.year]
        assert (rate, error) == pytest.approx((row.rate, max(row.se, row.se_floor)), rel=1e-8)
        if row.year != "all":
            assert (total, watched[row.case, row.year]) == pytest.approx(
                (row.total, row.hooks_watched), rel=1e-8
            )


def test_the_vessel_as_unit_matches_r_s_survey(tmp_path):
    trips = pd.read_csv(reference("vessel_unit", "sources", "trips.csv"))
    effort = trips.groupby("year").kept_kg.sum().rename("effort").reset_index()
    seen = trips[trips.observed == 1]
    # The unit is the vessel only in the fishery that names them.
    seen = pd.concat(
        [
            seen.assign(gear="vessel"),
            seen.assign(gear="trip", trip_id="t" + seen.trip_id, vessel_id=None),
        ]
    )
    catch = seen.melt("trip_id", ["COD", "WHG"], "species", "weight").query("weight > 0")
    sets = seen[["trip_id", "gear", "year", "vessel_id"]].assign(hours=seen.kept_kg)
    efforts = pd.concat(effort.assign(fishery=unit) for unit in ("vessel", "trip"))
    with loaded(workspace(tmp_path, "catch_unit: kg", sets, catch, efforts, "hours")) as answer:
        found = {(unit, year, name.upper()): rest for unit, year, name, *rest in answer(RATES)}
    expected = pd.read_csv(reference("vessel_unit", "expected", "rates.csv"))
    assert len(expected) == 8
    for row in expected.itertuples():
        rates = 1000 * np.array([row.rate, row.se, row.lower_95, row.upper_95])
        assert found[row.unit, str(row.year), row.species] == pytest.approx(
            [*rates, row.total], rel=1e-8
        )


def three_vessels(years=(2020,), names="ABC"):
    return [
        Haul(usual + n % 3, vessel=vessel, year=year)
        for year in years
        for vessel, usual in zip(names, (1, 9, 29), strict=True)
        for n in range(9)
    ]


VESSELS = {
    "three": Programme(three_vessels()),
    "one": Programme(three_vessels(names="AAA")),
    "twice": Programme(three_vessels((2020, 2021))),
    "unnamed": Programme(three_vessels(names=["A", "a", ""])),
    "alike": Programme([h._replace(vessel=f"V{n % 3}") for n, h in enumerate(three_vessels())]),
}
# The vessels' rates are 2, 10 and 30, and leaving one out shifts their mean by half its residual.
BY_HAND = np.sqrt(12**2 + 4**2 + 16**2) / 2 / 14


# Trip a has a set that was not sampled, and one that was half watched. On b a basket in ten.
PARTLY = [
    Haul(3, trip="a", hours=2, share=0.5),
    Haul(trip="a", hours=6, share=0),
    Haul(2, trip="b", hours=4, raising=10),
    Haul(0, trip="b", hours=4),
    Haul(trip="c", hours=9, share=0),
]


@pytest.fixture(scope="module")
def by_trip(tmp_path_factory):
    fisheries = VESSELS | {"partly": Programme(PARTLY, 160)}
    with loaded(programmes(tmp_path_factory.mktemp("by_trip"), ANNUAL, fisheries)) as answer:
        yield answer


def test_vessels_that_differ_are_pointed_out_while_the_unit_is_the_trip(by_trip):
    details = findings(by_trip)["vessels_differ"]
    assert [detail.split(":")[0] for detail in details if "unnamed" not in detail] == [
        "fish in three",
        "fish in twice",
    ]
    assert details[0].endswith("the error by vessel is about 3.6 times that by trip")


def test_vessels_are_left_out_in_turn(tmp_path):
    model = "model: {family: delta_gamma, terms: []}\n"
    with loaded(programmes(tmp_path, ANNUAL + BY_VESSEL + model, VESSELS)) as answer:
        found, said = totals(answer), findings(answer)
        sql = """
            select fishery, method, pooling, cv, interval_note from {discard_estimates}
            where (region, fate, year) = ('combined', 'dead', 2020)"""
        estimates = {row[:3]: row[3:] for row in answer(sql)}
    assert found["three", 2020].cv == pytest.approx(BY_HAND)
    assert estimates["twice", "ratio", "pooled"] == (pytest.approx(BY_HAND), None)
    assert estimates["three", "model", "annual"][0] == pytest.approx(BY_HAND, rel=1e-4)

    counts = np.array([haul.dead for haul in VESSELS["one"].hauls])
    by_trip = pytest.approx(np.linalg.norm(counts - 14) / 26 / 14)
    for cv, note in [found["one", 2020][2::4], estimates["one", "ratio", "annual"]]:
        assert cv == by_trip and note.startswith("A pool has one vessel")
    assert estimates["one", "model", "annual"][1].startswith("A pool has one vessel")
    assert said["errors_by_trip"] == [
        "one: a pool has one vessel in 2020",
        "unnamed: 9 of 27 sets name no vessel",
    ]


def test_sampled_sets_stand_for_their_trip_only_in_the_ratio(by_trip):
    sql = """
        select method, discards from {discard_estimates}
        where (fishery, region, fate, pooling) = ('partly', 'north', 'dead', 'annual')
            and method like '%ratio'"""
    assert dict(by_trip(sql)) == pytest.approx(
        {"ratio": (6 * 4 + 20) / 16 * 160, "mean_ratio": (6 / 2 + 20 / 4 + 0) / 3 * 160}
    )
    # The two trips nearly agree, so the error is that of 3 animals raised by 8 and 2 by 10.
    error = totals(by_trip)["partly", 2020].standard_error
    assert error == pytest.approx(10 * np.sqrt(3 * 8**2 + 2 * 10**2))
    sql = """
        select observed_sets, observed_effort, watched_effort from {observer_coverage}
        where fishery = 'partly'"""
    assert by_trip(sql) == [(3, 16, 9)] * 2


@pytest.mark.parametrize("settings", [ANNUAL + "expand: unobserved", PARTIAL])
def test_with_every_trip_observed_the_error_of_raising_remains(tmp_path, settings):
    fisheries = {
        "baskets": Programme([Haul(8, raising=5), Haul(3)], 2),
        "asleep": Programme(
            [Haul(n, trip="a", share=share) for n, share in [(9, 1), (1, 1), (0, 0)]], 3
        ),
        "empty": Programme(hauls([0, 0], share=0.25), 2),
        "whole": Programme(hauls([8, 3]), 2),
    }
    with loaded(programmes(tmp_path, settings, fisheries)) as answer:
        found = {name: row for (name, _), row in totals(answer).items()}
        sql = """
            select fishery, cv, lower_95, upper_95 from {discard_estimates}
            semi join {stg_settings} using (method, pooling)
            where (region, fate) = ('north', 'dead')"""
        estimates = {name: rest for name, *rest in answer(sql)}
    assert found["baskets"][:2] == pytest.approx((43, np.sqrt(8 * 5 * 4)))
    assert found["asleep"][:2] == pytest.approx((15, np.sqrt(1.5 * 0.5 * (4**2 + 4**2))))
    assert found["whole"][:5] == (11, 0, 0, 11, 11)
    for name, seen in [("baskets", 11), ("asleep", 10)]:
        assert estimates[name][0] == pytest.approx(found[name].cv)
        for lower, upper in [found[name][3:5], estimates[name][1:]]:
            assert seen <= lower < found[name].total_dead < upper
    # Three quarters were not watched, and could have hidden three times 3.69.
    assert min(found["empty"].upper_95, estimates["empty"][2]) > 11


@pytest.mark.parametrize(
    "settings",
    [
        "pooling: partial\nmodel: {family: delta_gamma}",
        pytest.param("expand: unobserved", marks=pytest.mark.slow),
    ],
)
def test_an_unweighed_discard_leaves_its_species_unknown_and_no_other(tmp_path, settings):
    programmes(tmp_path, "", {"f": Programme(hauls([0] * 6) + hauls([0] * 6, year=2021))})
    rows = [f"f {n},{n},fish,dead,,{n + 1}" for n in range(12)] + ["f 0,0,bird,dead,1,"]
    files = {
        "bycatch.yml": "preset: general\ncatch_unit: kg\n" + settings,
        "lookups/species.csv": "species\nfish\nbird",
        "feeds/observer_catch.csv": "\n".join(
            ["trip_id,set_number,species,fate,count,weight", *rows]
        ),
    }
    with loaded(write_files(tmp_path, files)) as answer:
        sql = """
            select distinct species, discards is null, if(discards is null, interval_note, null)
            from {discard_estimates} where fate = 'dead' and year = 2020 order by all"""
        note = "No estimate: a discard was not weighed, and its species has no mean weight."
        assert answer(sql) == [("bird", True, note), ("fish", False, None)]
        sql = "select distinct species, upper_95 is null from {total_mortality} where year = 2020"
        assert sorted(answer(sql)) == [("bird", True), ("fish", False)]
        sql = "select distinct interval_note from {total_mortality} where total_dead is null"
        assert all("No total" in note for (note,) in answer(sql))
