"""Feeds of several files."""

import gzip

from loading import feed_rows
from small import LOGBOOK, SETS, small

HEADER = LOGBOOK.partition("\n")[0]


def notes(tmp_path, feed, first, second):
    files = {f"feeds/{feed}.csv": None, f"feeds/{feed}/1.csv": first, f"feeds/{feed}/2.csv": second}
    return feed_rows(small(tmp_path, files), "from raw.notes", feed)


def test_a_column_that_only_some_files_have_is_reported(tmp_path):
    second = "trip_id,set_number,set_date,gear,area,hooks\nR,1,2019-08-20,L,2880,800"
    ((check, detail),) = notes(tmp_path, "observer_sets", SETS, second)
    assert check == "absent_columns" and "2.csv has no program, so it is commercial" in detail


def test_files_that_prove_different_date_orders_are_reported(tmp_path):
    def logbook(*dates):
        return "\n".join([HEADER, *(f"{day},V,{day},3,L,5,4,10,bull,1" for day in dates)])

    found = notes(tmp_path, "logbook", logbook("6/13/2019"), logbook("13/6/2019", "3/4/2019"))
    detail = (
        "feeds/logbook/2.csv, line 3: land_date '3/4/2019' is ambiguous, and was read day first."
    )
    assert found == [("ambiguous_dates", detail)]


def test_a_correction_follows_its_gzipped_original_and_a_readme_is_passed_over(tmp_path):
    files = {
        "feeds/logbook.csv": None,
        "feeds/logbook/2019.csv.gz": gzip.compress(LOGBOOK.encode()),
        "feeds/logbook/2019-corrected.csv": f"{HEADER}\n7,V2,2019-12-25,3,L,5,9,1200,bull,1",
        "feeds/logbook/README.txt": "Yearly extracts.",
    }
    assert feed_rows(
        small(tmp_path, files), "select sets from raw.logbook where trip_id = '7'"
    ) == [(9,)]
