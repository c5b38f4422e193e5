"""Post-release mortality by year and by condition, on cases that can be worked by hand."""

import numpy as np
import pytest

from programmes import ANNUAL, Haul, Programme, findings, hauls, programmes, totals
from small import loaded

GOOD, POOR = (0.1, 0, 0.2, "good"), (0.7, 0.5, 0.9, "Poor")
MIXED = [Haul(live=3, condition="GOOD"), Haul(live=1, condition="poor"), Haul(live=4)]
BY_YEAR = [(0.5, "", "", "", "", 2020), (0.2, "", "", "", 2021)]
TWO_YEARS = [Haul(live=n, year=year) for year in (2020, 2021) for n in (1, 3)]
FISHERIES = {
    "years": Programme(TWO_YEARS, 100, BY_YEAR),
    "gap": Programme(TWO_YEARS, 100, BY_YEAR[:1]),
    "overlap": Programme(TWO_YEARS, 100, [(0.5,), *BY_YEAR[1:]]),
    "left_out": Programme(MIXED, 30, [GOOD, POOR]),
    "default": Programme(MIXED, 30, [GOOD, POOR, (0.5,)]),
    "raised": Programme([MIXED[0], MIXED[1]._replace(raising=9)], 20, [GOOD, POOR]),
    "misspelt": Programme([*MIXED[:2], Haul(live=4, condition="por")], 30, [GOOD, POOR]),
    "research": Programme(
        [*MIXED[:1] * 2, MIXED[1]._replace(program="research")], 20, [GOOD, POOR]
    ),
    "regions": Programme(
        [*MIXED[:1] * 2, *[MIXED[1]._replace(region="south")] * 2],
        {("north", 2020): 10, ("south", 2020): 90},
        [GOOD, POOR],
    ),
    "none_live": Programme(hauls([2, 2]), 20, []),
}
RATES = """
    select fishery, year, basis, list(mortality_rate order by scenario[2])
    from {catch_scenarios} where region = 'combined' group by all"""


@pytest.fixture(scope="module")
def answer(tmp_path_factory):
    settings = "preset: general\nstrata: {min_trips: 2}\nmax_rejected_share: 1"
    with loaded(programmes(tmp_path_factory.mktemp("mortality"), settings, FISHERIES)) as found:
        yield found


@pytest.fixture(scope="module")
def rates(answer):
    """Base, high and low."""
    return {row[:3]: row[3] for row in answer(RATES)}


def test_each_year_takes_the_row_that_covers_it(answer):
    found = totals(answer)
    assert [found["years", year].total_dead for year in (2020, 2021)] == [100, 40]
    assert [found["gap", year].total_dead for year in (2020, 2021)] == [100, None]
    assert "fish in gap, in 2021" in findings(answer)["missing_mortality_rates"]


def test_rows_that_disagree_on_a_year_are_rejected(answer):
    faults = "select distinct fishery, fault from {stg_post_release_mortality} where fault <> ''"
    assert answer(faults) == [
        ("overlap", "conflicts with another row for this species, fishery, year: lines 5, 6")
    ]


@pytest.mark.parametrize(
    ("fishery", "expected"),
    [
        ("left_out", [1.0 / 4, 1.5 / 4, 0.5 / 4]),
        ("misspelt", [1.0 / 4, 1.5 / 4, 0.5 / 4]),
        ("default", [3.0 / 8, 3.5 / 8, 2.5 / 8]),
        ("raised", [6.6 / 12, 8.7 / 12, 4.5 / 12]),
        ("regions", [(3 + 63) / 120, (6 + 81) / 120, 45 / 120]),
        ("research", [0.1, 0.2, 0]),
    ],
)
def test_a_pool_s_mortality_is_the_mean_of_its_raised_animals(rates, fishery, expected):
    assert rates[fishery, 2020, "estimated"] == pytest.approx(expected)


def test_research_sets_have_their_own_animals(rates):
    assert rates["research", 2020, "observed"] == pytest.approx([0.7, 0.9, 0.5])


def test_a_condition_that_no_row_names_is_a_warning_and_an_empty_one_a_note(answer):
    assert findings(answer)["conditions_without_a_rate"] == [
        "(fish in left_out: 50% of the live discards, with the condition left empty)",
        "fish in misspelt: 50% of the live discards, with the condition 'por'",
    ]


def test_the_mix_of_conditions_adds_to_the_error_and_their_rates_are_independent(answer):
    sql = """
        select standard_error ^ 2 * sampling_share, standard_error ^ 2 * mortality_share
        from {total_mortality} where (fishery, region) = ('left_out', 'north')"""
    # Of 80 live, a quarter die. Without either trip that has a condition, 0.7 or 0.1 would.
    of_count, of_mix = 0.25**2 * 15**2 * 14 / 3, 80**2 * (0.45**2 + 0.15**2)
    assert answer(sql) == [pytest.approx((of_count + of_mix, (np.hypot(6, 4) / 1.959964) ** 2))]


def test_unseen_live_discards_are_taken_to_die_under_the_general_preset(answer, rates):
    assert rates["none_live", 2020, "estimated"] == [None, 1, None]
    assert not [d for d in findings(answer)["missing_mortality_rates"] if "none_live" in d]


def test_a_pooled_rate_still_has_each_year_s_mortality(tmp_path):
    by_year = [(0.1, "", "", "good"), (0.9, "", "", "poor", "", 2020), (0.5, "", "", "poor", 2021)]
    observed = [MIXED[0], MIXED[1]._replace(year=2021)]
    fisheries = {"f": Programme(observed, 10, by_year), "none_live": FISHERIES["none_live"]}
    with loaded(programmes(tmp_path, ANNUAL.replace("annual", "pooled"), fisheries)) as answer:
        found = {row[:2]: row[3] for row in answer(RATES)}
    assert [found["f", year][0] for year in (2020, 2021)] == pytest.approx([1.2 / 4, 0.8 / 4])
    assert found["none_live", 2020] == [None] * 3
