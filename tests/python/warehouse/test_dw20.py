"""The demo's mean_ratio against SEDAR77-DW20.

Tables 3 and 15 are left out: the first uses the Atlantic's hooks for all areas, and the second all
but repeats Table 13.
"""

import math

import pytest

from support import published, query

KEY = ("species", "fate", "region", "year")
TABLES = ["1", "5", "7", "9", "11", "13"]


def pairs(demo, table, pooling):
    rows = query(
        demo, "from discard_estimates where method = 'mean_ratio' and pooling = ?", pooling
    )
    ours = {tuple(str(row[k]) for k in KEY): row for row in rows}
    printed = [row for row in published("dw20_ratio") if row["table"] == table]
    return [(row, ours[tuple(row[k] for k in KEY)]) for row in printed]


@pytest.mark.parametrize("table", TABLES)
def test_observed_years_agree(demo, table):
    observed = [pair for pair in pairs(demo, table, "annual") if int(pair[0]["n"] or 0)]
    assert len(observed) >= 12
    for paper, ours in observed:
        if (paper["region"], paper["year"]) == ("atlantic", "2012"):
            assert (int(paper["n"]), ours["n"]) == (21, 31)  # DW37 has 31
            continue
        assert ours["n"] == int(paper["n"])
        assert ours["discards"] == pytest.approx(int(paper["discards"]), abs=2.5)


@pytest.mark.parametrize("table", TABLES)
def test_the_fill_rate_agrees(demo, table):
    early = [pair for pair in pairs(demo, table, "filled") if int(pair[0]["year"]) < 2005]
    assert [ours["rate_source"] for _, ours in early] == ["reference_years"] * 12
    # The printed rate has one digit, so it is recovered from the discards and hooks.
    discards, hooks = (sum(int(row[k]) for row, _ in early) for k in ("discards", "effort"))
    for _, ours in early:
        assert ours["rate"] == pytest.approx(1000 * discards / hooks, rel=0.01)


def test_the_printed_deviation_of_an_observed_year_is_that_of_single_sets(demo):
    (ours,) = (ours for paper, ours in pairs(demo, "3", "annual") if paper["year"] == "2013")
    assert ours["set_sd"] == pytest.approx(5.884389, abs=5e-7)


def test_the_printed_deviation_of_a_filled_year_is_that_of_the_14_reference_years(demo):
    paper, ours = pairs(demo, "3", "filled")[0]
    year_sd = ours["standard_error"] / math.sqrt(1 + 1 / 14) / 1000
    assert round(year_sd, 5) == float(paper["sd_per_hook"])


def test_the_example_is_always_really_resampled(demo):
    kinds = query(demo, "select distinct bootstrap from discard_estimates")
    assert {row["bootstrap"] for row in kinds} == {None, "draws"}
