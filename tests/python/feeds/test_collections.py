"""Files that may hold several tables: R's, which data/make_r.R wrote, and zips."""

import gzip
import io
import sys
import zipfile
from datetime import date, datetime, timedelta
from pathlib import Path

import pytest

from bycatch.errors import BycatchError
from bycatch.feeds.queries.describe import describe_sources
from bycatch.workspace import Workspace
from loading import raw, seen
from small import LOGBOOK, MORTALITY, SETS
from support import write_files

pytest.importorskip("rdata")
R = {path.name: path.read_bytes() for path in (Path(__file__).parent / "data").glob("*.[rR][dD]*")}
FEED = "post_release_mortality"


def zipped(files):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return packed.getvalue()


def species_from(folder, select, files):
    """What a query gives as the species of a feed."""
    sql = f"select x::text as species, 'L' as fishery, 1 as rate from ({select}) as t(x)"
    write_files(folder, files | {f"feeds/{FEED}.sql": sql})
    (rows,) = raw(folder, f"select species from raw.{FEED} order by 1", only=[FEED])
    return [species for (species,) in rows]


def test_a_data_frame_keeps_its_types(tmp_path):
    files = {"sources/t.rds": R["hauls.rds"], "bycatch.yml": "time_zone: Pacific/Honolulu"}
    types, rows, notes = seen(tmp_path, files)
    assert dict(zip([*types, "_line"], zip(*rows, strict=True), strict=True)) == {
        "trip_id": ("007", "Zoë", None),
        "gear": ("OTB", None, "GN"),
        "haul": (3, 2, 1),
        "hooks": (100_000, None, 5),
        "kg": (1.234, None, None),
        "day": (date(2020, 6, 3), None, date(1969, 12, 31)),
        "hauled": (datetime(2020, 12, 31, 16), None, datetime(2020, 6, 3, 1, 30)),
        "soak": (timedelta(hours=26), None, timedelta(minutes=30)),
        "usable": (None, True, False),
        "port": ("Sète", None, None),
        "code": (100_000, None, 7),
        "shot": (datetime(2020, 12, 31, 22, 5), None, datetime(2020, 6, 3, 1, 30)),
        "_line": (2, 3, 4),
    }
    assert notes == []


def test_each_data_frame_and_zipped_file_is_a_table(tmp_path):
    download = {"out/Trips.csv": LOGBOOK, "out/Sets.csv.gz": gzip.compress(SETS.encode())}
    download |= {"out/Hauls.rds": R["hauls.rds"], "out/ReadMe.txt": "x", "out/Map.pdf": "x"}
    files = {f"sources/{name}": content for name, content in R.items()}
    write_files(tmp_path, files | {"sources/download.zip": zipped(download)})
    found = describe_sources(Workspace(tmp_path), lambda _: None)
    assert {source["name"]: source["rows"] for source in found["sources"]} == {
        **{"download_trips": 5, "download_sets": 7, "download_hauls": 3, "hauls": 3},
        **{"listed_ft": 2, "listed_vd": 2, "programme_trips": 2, "programme_ports": 2},
    }
    assert found["warnings"] == [
        "sources/numbers.rds: it holds no data frames that can be read.",
        "sources/listed.rda (FT), line 3: ended 'inf days after 1970' is not a date.",
        "sources/programme.RData (trips), line 3: ended 'inf days after 1970' is not a date.",
    ]


@pytest.mark.parametrize(
    ("select", "files", "expected"),
    [
        ("select row_names from p_ports", {"p.RData": R["programme.RData"]}, ["Hull", "Vigo"]),
        (
            "select n from one union all select n from one_a",
            {"one.zip": zipped({"A.csv": "n\n5"})},
            ["5"] * 2,
        ),
        ("from z_b_t", {"z.zip": zipped({"a/t.csv": "n\n1", "b/t.csv": "n\n2"})}, ["2"]),
        ("from hauls", {"hauls.csv": "n\n1", "hauls.rds": R["hauls.rds"]}, ["1"]),
    ],
)
def test_the_names_of_members(tmp_path, select, files, expected):
    files = {f"sources/{name}": content for name, content in files.items()}
    assert species_from(tmp_path, select, files) == expected


def test_a_feed_is_the_one_zipped_file_that_fits(tmp_path):
    def rates(files, settings=""):
        write_files(tmp_path, {f"feeds/{FEED}.zip": zipped(files), "bycatch.yml": settings})
        return raw(
            tmp_path, f"select rate from raw.{FEED}", "select detail from raw.notes", only=[FEED]
        )

    later = MORTALITY.replace("0.5", "0.4")
    assert rates({"sets.csv": SETS, "rates.csv": MORTALITY}) == [[(0.5,)], []]
    _, ((note,),) = rates({"2019.csv": MORTALITY, "2020.csv": later.replace("fishery", "fleet")})
    assert note.endswith("2019 is read, and 2020 is not, as it has no fishery.")
    both = {"2019.csv": MORTALITY, "2020.csv": later}
    with pytest.raises(BycatchError, match=r"files 2019, 2020 all fit.*unpack them into a folder"):
        rates(both)
    assert rates(both, f"feeds: {{{FEED}: {{sheet: 2020.csv}}}}") == [[(0.4,)], []]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (R["hauls.rds"][:-40], "cut short"),
        (gzip.decompress(R["hauls.rds"])[:-40], "cut short"),
        (b"trip,haul\nA,1\n", "cannot be read as an R file"),
        (gzip.compress(bytes(60_000_000), 6), "unpacks to more"),
        (R["programme.RData"], "data frames trips, ports all fit.*own table: t_trips"),
    ],
    ids=["packed", "plain", "text", "bomb", "several"],
)
def test_an_r_file_that_gives_no_table_is_refused(tmp_path, content, message):
    with pytest.raises(BycatchError, match=f"^sources/t.rds: .*{message}"):
        species_from(tmp_path, "from t", {"sources/t.rds": content})


@pytest.mark.parametrize("table", ["p", "p_trips"])
def test_the_extra_is_named_where_it_is_missing(tmp_path, monkeypatch, table):
    monkeypatch.setitem(sys.modules, "rdata", None)
    with pytest.raises(BycatchError, match="need the `r` extra"):
        species_from(tmp_path, f"from {table}", {"sources/p.rda": R["listed.rda"]})
