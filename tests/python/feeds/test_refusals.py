"""Files that stop a refresh, each with its file, line and cause."""

import gzip
import io
import zipfile

import pytest

from bycatch.errors import BycatchError
from bycatch.warehouse.check import check
from bycatch.workspace import Workspace
from small import CATCH, LOGBOOK, as_text, rows_of, small

pytestmark = pytest.mark.usefixtures("remembered")

NO_CSV = {"feeds/logbook.csv": None}
# Blank lines in the same block of text as a row are read one by one, so these fill that block.
LONG_BLANKS = (b" " * 999 + b"\n") * 300
BOMB = gzip.compress(LOGBOOK.encode() + LONG_BLANKS + b"\n" * 60_000_000)


def zipped(content):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", content)
    return packed.getvalue()


CASES = {
    "missing_feed": ({"feeds/observer_catch.csv": None}, "feeds/observer_catch.csv: missing"),
    "misnamed_feed": (NO_CSV | {"feeds/logbok.csv": LOGBOOK}, "Did you mean 'logbook'"),
    "no_effort_feed": (NO_CSV, "logbook or annual_effort"),
    "empty_file": ({"feeds/logbook.csv": ""}, "feeds/logbook.csv: the file is empty"),
    "missing_columns": (
        {"feeds/logbook.csv": "Title\n" + as_text(row[:7] + row[8:9] for row in rows_of(LOGBOOK))},
        "(?s)line 3: gear L counts hooks, but the file has no column hooks_per_set.*"
        "feeds/logbook.csv, line 3: gear L has a target rule, but the file has no column pounds",
    ),
    "no_place": (
        {"feeds/observer_sets.csv": "trip_id,set_number,set_date,gear,latitude\n"},
        "missing column region or area or latitude and longitude",
    ),
    "column_twice": (
        {"feeds/logbook.csv": LOGBOOK.replace("days_away", "Sets")},
        "line 1: two columns are named sets",
    ),
    "mapped_column_absent": (
        {"bycatch.yml": "columns: {observer_catch: {count: HOW_MANY}}"},
        "no column HOW_MANY",
    ),
    "feed_twice": ({"feeds/logbook.tsv": LOGBOOK}, "feeds/logbook.tsv is the same feed"),
    "access_in_folder": (NO_CSV | {"feeds/logbook/a.mdb": "x"}, "a.mdb: this kind of file"),
    "excel_named_csv": ({"feeds/logbook.csv": zipped("x")}, "is an .xlsx or .zip file"),
    "open_quote": (
        {"feeds/observer_catch.csv": CATCH.replace("great", '"great')},
        "line 4: a quote opens here",
    ),
    "two_stray_quotes": (
        {"feeds/observer_catch.csv": CATCH.replace("great", '"great').replace("A,2,s", 'A,2,"s')},
        "line 4: a quote opens here",
    ),
    "other_encoding": (
        {"feeds/logbook.csv": LOGBOOK.encode() + b"\x81\x8d\n"},
        "line 7: .*encoding",
    ),
    "cut_gzip": (
        NO_CSV | {"feeds/logbook.csv.gz": gzip.compress(LOGBOOK.encode())[:-20]},
        "cut short",
    ),
    **{
        f"damaged_{kind}": (
            NO_CSV | {f"feeds/logbook.{kind}": LOGBOOK},
            f"{kind}: cannot be read as",
        )
        for kind in ("xlsx", "parquet", "sas7bdat", "xpt")
    },
    "long_line": ({"feeds/logbook.csv": LOGBOOK + "x" * 1_000_001}, "line 7: over the limit"),
    "many_columns": (
        {"feeds/logbook.csv": LOGBOOK.replace("\n", ",x" * 2000 + "\n")},
        "limit of 2,000 columns",
    ),
    "gzip_bomb": (NO_CSV | {"feeds/logbook.csv.gz": BOMB}, "unpacks to more than the limit"),
    "excel_bomb": (NO_CSV | {"feeds/logbook.xlsx": zipped(b" " * 60_000_000)}, "unpacks to more"),
    "too_many_rejected": (
        {"feeds/observer_catch.csv": CATCH.replace(",12", ",-12")},
        r"(?s)1 of 8 rows.*max_rejected_share.*observer_catch.csv, line 6: count '-12' is negative",
    ),
    "bad_lookups": (
        {
            "lookups/areas.csv": "code,region\n30,north\n30,south",
            "lookups/gears.csv": "code,fishery\nT,trawl",
            "lookups/species.csv": "species,is_shark\nmako,maybe",
        },
        "(?s)(?=.*areas.csv, line 3: '30' already means north)(?=.*species.csv, line 2)"
        "(?=.*trawl needs one effort_unit)",
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_refusal(tmp_path, case):
    files, message = CASES[case]
    with pytest.raises(BycatchError, match=message) as refusal:
        check(Workspace(small(tmp_path, files)))
    assert refusal.value.exit_status == 1


def test_a_share_exactly_at_the_limit_is_allowed(tmp_path):
    files = {
        "feeds/observer_catch.csv": CATCH.replace(",12", ",-12"),
        "bycatch.yml": "max_rejected_share: 1/8",
    }
    result = check(Workspace(small(tmp_path, files)))
    assert result.rejected_rows == ["feeds/observer_catch.csv, line 6: count '-12' is negative."]


@pytest.mark.parametrize(
    "content",
    [
        b"cod,fishery\nT,trawl",
        b"code,fishery\nT,\x81\x8d",
        b"code;fishery;rate_per\nT;trawl;1.000",
    ],
)
def test_a_lookups_error_suggests_no_setting(tmp_path, content):
    with pytest.raises(BycatchError, match=r"lookups/gears.csv, line") as refusal:
        check(Workspace(small(tmp_path, {"lookups/gears.csv": content})))
    assert "bycatch.yml" not in str(refusal.value)
