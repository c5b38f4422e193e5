"""Years that do not start in January."""

import datetime

import pytest

from clean import clean, findings, logbook, sets
from small import ask, loaded
from support import case, write_files

TOTALS = "select year, total_dead from {scenario_base} where region = 'north' order by year"
DOUBTS = "from {int_fishing_year_findings} where rows_affected"
SPLIT_YEARS = "fishery,region,year,effort\nL,north,2019/20,100000\nL,north,2020/21,100000"


def test_a_year_that_is_not_its_date_s_is_reported_with_the_settings_that_fit(tmp_path):
    assert findings(case("fishing-year-ignored", tmp_path), "fishing_year") == {
        "years_disagree": "feeds/observer_sets.csv, line 4: year is 2021, but its date counts in "
        "2020 (2 of 6 rows disagree). All would agree with a year_starts of 4 to 11, and "
        "`year_named: end`"
    }


def test_dates_give_the_fishing_year_and_a_year_is_one_already(tmp_path):
    case("fishing-year-ignored", tmp_path, "year_starts: 10\nyear_named: end")
    with loaded(write_files(tmp_path, {"feeds/annual_effort.csv": SPLIT_YEARS})) as answer:
        assert answer(DOUBTS) == []
        assert answer(TOTALS) == [(2020, pytest.approx(100)), (2021, pytest.approx(500))]


def test_years_that_span_new_year_are_doubted_beside_calendar_dates(tmp_path):
    found = findings(clean(tmp_path, annual_effort=SPLIT_YEARS), "fishing_year")
    assert "line 2: year '2019/20' spans New Year" in found["years_disagree"]


@pytest.mark.parametrize(("starts", "named"), [(1, "end"), (4, "start"), (12, "end")])
def test_both_feeds_put_every_day_in_the_year_that_holds_it(tmp_path, starts, named):
    days = [datetime.date(2019, 1, 1) + datetime.timedelta(n) for n in range(731)]
    trips = logbook(*(f"{day},V,{day},1,L,5,1,9,bull,9" for day in days), trips=[(0, 1)])
    observed = sets(*(f"{day},1,V,{day},L,commercial,5,9" for day in days), trips=[(0, 1)])
    settings = f"year_starts: {starts}\nyear_named: {named}"
    with loaded(clean(tmp_path, settings, logbook=trips, observer_sets=observed)) as answer:
        for relation in ("logbook_trips", "observed_sets"):
            for day, year in answer(f"select trip_id::date, year from {{{relation}}}"):
                first = year - (named == "end" and starts > 1)
                assert datetime.date(first, starts, 1) <= day < datetime.date(first + 1, starts, 1)


def test_a_year_beside_a_date_costs_no_row_and_stands_in_for_an_empty_one(tmp_path):
    trips = """\
        trip_id,land_date,year,month,gear,area,sets,hooks_per_set
        junk,2019-11-01,FY20,,L,5,1,9
        undated,,2019,,L,5,1,9
    """
    clean(tmp_path, "year_starts: 10\nyear_named: end", logbook=trips)
    years = "select trip_id, year, exclusion_reason from {logbook_trips} order by all"
    assert ask(tmp_path, years) == [("junk", 2020, None), ("undated", 2019, None)]
