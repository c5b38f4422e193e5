"""The demo against the 16 tables of SEDAR77-DW37."""

import math

import pytest

from support import published, query

KEY = ("species", "fate", "region", "pooling", "year")


@pytest.fixture(scope="module")
def pairs(demo):
    """Each printed row of the "a" and "b" tables, with ours."""
    rows = query(
        demo,
        """select e.*, s.observed_effort, s.positive_effort, s.animals
           from discard_estimates e left join observer_strata s
             on (e.species, e.fate, e.region, e.pooling) = (s.species, s.fate, s.region, s.pooling)
             and coalesce(s.year, e.year) = e.year
           where method = 'delta_lognormal'""",
    )
    ours = {tuple(str(row[k]) for k in KEY): row for row in rows}
    return [(row, ours[tuple(row[k] for k in KEY)]) for row in published("dw37_estimates")]


def test_all_sixteen_tables_are_compared():
    rows = published("dw37_estimates") + published("dw37_research")
    assert {int(row["table"].rstrip("ab")) for row in rows} == set(range(1, 17))


def test_every_printed_discard_figure_agrees_after_rounding(pairs):
    printed = [(paper, ours) for paper, ours in pairs if paper["discards"]]
    assert len(printed) == 328
    assert [round(ours["discards"]) for _, ours in printed] == [
        int(paper["discards"]) for paper, _ in printed
    ]


def test_years_without_observers_are_null(pairs):
    assert {ours["discards"] for paper, ours in pairs if not paper["discards"]} == {None}


@pytest.mark.parametrize(
    "column", ["n", "m", "observed_effort", "positive_effort", "animals", "effort"]
)
def test_counts_and_effort_agree_exactly(pairs, column):
    printed = [(paper, ours) for paper, ours in pairs if paper[column]]
    assert [ours[column] for _, ours in printed] == [int(paper[column]) for paper, _ in printed]


@pytest.mark.parametrize(("column", "digits"), [("rate", 3), ("standard_error", 3), ("cv", 2)])
def test_rates_agree_to_the_printed_digits(pairs, column, digits):
    printed = [(paper, ours) for paper, ours in pairs if paper[column]]
    for paper, ours in printed:
        # Table 7b's CV is 0.345 to six digits, so the paper's shorter series rounds it up.
        if (paper["table"], column) == ("7b", "cv"):
            assert (round(ours["cv"], 6), paper["cv"]) == (0.345, "0.350")
        else:
            assert round(ours[column], digits) == float(paper[column])


def test_bounds_agree_when_taken_from_the_rounded_estimate_as_the_paper_does(pairs):
    misses = []
    for paper, ours in pairs:
        if not paper["upper_95"]:
            assert ours["lower_95"] is None
            assert ours["upper_95"] is None
            continue
        k = math.exp(1.96 * math.sqrt(math.log(1 + ours["cv"] ** 2)))
        for bound, factor in (("lower_95", 1 / k), ("upper_95", k)):
            assert abs(round(ours[bound]) - int(paper[bound])) <= 3
            misses.append(abs(round(round(ours["discards"]) * factor) - int(paper[bound])))
    assert [miss for miss in misses if miss] == [1, 1, 1, 1]


def test_research_tables_agree(demo):
    key = ("species", "fate", "region", "year")
    ours = {tuple(str(r[k]) for k in key): r for r in query(demo, "from research_discards")}
    for paper in published("dw37_research"):
        row = ours[tuple(paper[k] for k in key)]
        # The paper has 108 combined sets in 2018, but 57 + 49 by region.
        contradicted = (paper["region"], paper["year"]) == ("combined", "2018")
        assert row["observed_sets"] == (106 if contradicted else int(paper["observed_sets"]))
        assert row["discards"] == int(paper["discards"])
