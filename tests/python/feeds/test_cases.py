"""Workspaces of tests/python/cases whose results turn on how their sources are read."""

import os

import pytest
import yaml

from loading import raw
from small import ask
from support import ROOT, copy_workspace

DEAD = "select max(total_dead) from {total_mortality} group by year order by year"
pytestmark = pytest.mark.slow


def case(name, folder):
    return copy_workspace(ROOT / "tests/python/cases" / name, folder)


@pytest.mark.parametrize(
    ("name", "dead"),
    [("rdbes-headers", 20 * 1 / 2), ("unpivoted-stratum-renamed", 900 * 2 / 2 + 100 * 18 / 2)],
)
def test_totals(tmp_path, name, dead):
    assert ask(case(name, tmp_path), DEAD) == [(pytest.approx(dead),)]


@pytest.mark.parametrize(
    ("name", "starts"),
    [
        ("source-file-twice", ["sources/landings/2020.csv and sources/landings/2020 (1).csv"]),
        (
            "missing-value-codes",
            ["sources/hauls.csv, line 22: whiting is 9999", "sources/landings/2020.csv, line 3:"],
        ),
        ("latitude-called-a-code", []),
    ],
)
def test_warnings(tmp_path, name, starts):
    (notes,) = raw(case(name, tmp_path), "select detail from raw.notes order by all")
    assert [detail[: len(start)] for (detail,), start in zip(notes, starts, strict=True)] == starts


@pytest.mark.parametrize(
    ("zone", "dead"), [(None, [100 * 3 / 2, 100 * 13 / 3]), ("Pacific/Honolulu", [400, 200])]
)
def test_postgres_types(tmp_path, monkeypatch, zone, dead):
    if not (server := os.environ.get("BYCATCH_TEST_POSTGRES")):
        pytest.skip("BYCATCH_TEST_POSTGRES does not give the address of a PostgreSQL")
    psycopg, folder = pytest.importorskip("psycopg"), case("postgres-types", tmp_path)
    schema = f"case_{os.getpid()}"
    settings = yaml.safe_load((folder / "bycatch.yml").read_text()) | {"time_zone": zone}
    (folder / "bycatch.yml").write_text(yaml.safe_dump(settings))
    monkeypatch.setenv("OBS", f"{server}?options=-csearch_path%3D{schema}")
    monkeypatch.setenv("PGTZ", "America/New_York")
    with psycopg.connect(os.environ["OBS"], autocommit=True) as connection:
        connection.execute(f"create schema {schema}; {(folder / 'setup.sql').read_text()}")
        try:
            assert [total for (total,) in ask(folder, DEAD)] == pytest.approx(dead)
            passed = "select count(*) from raw.index_rows where passes_filter group by index_name"
            assert raw(folder, passed) == [[(5,)] * 3]
        finally:
            connection.execute(f"drop schema {schema} cascade")


def test_r_data_gives_its_rates(tmp_path):
    pytest.importorskip("rdata")
    rates = "select 100 * sum(catches[1]) / sum(effort) from raw.index_rows"
    rates += " group by year order by year"
    assert raw(case("r-data-and-zip", tmp_path), rates) == [[(2,), (4,)]]
