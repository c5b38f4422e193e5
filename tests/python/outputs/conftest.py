"""Workspaces for the outputs, and a way to run a command on one without changing the original."""

import random
import shutil
from itertools import product
from types import SimpleNamespace
from unittest import mock

import pytest

import quick
from bycatch.cli import main
from bycatch.database import connect
from outputs.fleets import csv
from support import copy_workspace, write_files

INDICES = """
note: "<b>Invented</b> & $mall$\\n=2+2"
indices:
  "=1+1": {feed: survey, where: "vessel_id <> 'SECRET_BOAT'", catch: fish, effort: hooks}
  twin: {feed: survey, where: "vessel_id <> 'R4' or year <> 2015", catch: fish, effort: hooks}
  "../x\\n1 2 3 $a^$ </script>": {feed: anonymous, catch: fish, effort: hooks}
  other_species: {feed: survey, catch: crab, effort: hooks}
  mistyped: {feed: survey, catch: fish, effort: hooks, factors: [aera]}
"""
SPECIES = "species: [hammerheads, scalloped_hammerhead, bull, '=1+1', '</script><img src=x>']\n"


def index_files():
    """Four vessels, but one alone in 2017 and in one square. 2019 has no catch."""
    draw = random.Random(1)
    rows = [
        (year, "R1" if year == 2017 else vessel, 29.5, -88.5 + station % 3, 100, catch, 11 * catch)
        for year, vessel, station in product(range(2014, 2020), ["R1", "R2", "R3", "R4"], range(6))
        for catch in [draw.randint(1, 9) if station > 1 and year < 2019 else 0]
    ]
    rows.append((2018, "R2", 47.5, -61.5, 100, 3, 0))
    return {
        "bycatch.yml": INDICES,
        "feeds/survey.csv": csv("year,vessel_id,latitude,longitude,hooks,fish,crab", rows),
        "feeds/anonymous.csv": csv("year,hooks,fish", [(r[0], *r[4:6]) for r in rows]),
    }


def discard_files():
    """Four observed vessels in every region and year, except where a comment says otherwise."""
    draw = random.Random(2)
    trips, sets, catch = [], [], []
    for year, area, number in product(range(2015, 2019), (2880, 5), range(4)):
        trip, day, vessel = f"T{year}-{area}-{number}", f"{year}-06-20", f"BOAT_{number}"
        # The Atlantic logbook of 2017 is two vessels, in four spellings.
        landed = (
            ["007", "7", "BOAT_9", "unknown"][number] if (year, area) == (2017, 2880) else vessel
        )
        trips.append((trip, landed, day, 5, "L", area, 9, 900 + draw.randrange(99), "bull", 500))
        observed = "BOAT_0" if (year, area) == (2016, 5) else vessel  # one vessel in the Gulf
        for haul in (1, 2):
            sets.append(
                (trip, haul, observed, day, "L", "commercial", area, draw.randrange(500, 900))
            )
        for species in ("scalloped_hammerhead", "=1+1", "</script><img src=x>"):
            catch.append((trip, 1, species, "discarded_dead", draw.randint(1, 9)))
    # One vessel took a hammerhead that is not listed on its own, and one a bull, which has no
    # mortality rate.
    catch.append(("T2015-2880-1", 2, "smooth_hammerhead", "discarded_dead", 613))
    catch.append(("T2018-5-2", 2, "bull", "discarded_alive", 1))
    # In the Gulf in 2018, one vessel had a set without =1+1.
    catch += [(f"T2018-5-{number}", 2, "=1+1", "discarded_dead", 1) for number in range(3)]
    sets.append(("RESEARCH", 1, "BOAT_R", "2018-06-20", "L", "research", 2880, 777))
    catch.append(("RESEARCH", 1, "scalloped_hammerhead", "discarded_dead", 4321))
    trips.append(("BAD", "SECRET_BOAT", "SECRET_DAY", 5, "L", 5, 9, 900, "bull", 500))
    return {
        "bycatch.yml": INDICES + SPECIES + "max_rejected_share: 0.5\n"
        "fisheries: {bottom_longline: {outlier_percentile: 100}}\n",
        "feeds/logbook/SECRET_FILE.csv": csv(
            "trip_id,vessel_id,land_date,days_away,gear,area,sets,hooks_per_set,species,pounds",
            trips,
        ),
        "feeds/observer_sets.csv": csv(
            "trip_id,set_number,vessel_id,set_date,gear,program,area,hooks", sets
        ),
        "feeds/observer_catch.csv": csv("trip_id,set_number,species,disposition,count", catch),
        "feeds/reported_discards.csv": "fishery,species,region,year,dead_discards\n"
        "pelagic,</script><img src=x>,../x,2015,98765\n",
    }


@pytest.fixture(scope="session")
def only_indices(build_once):
    return build_once("only-indices", lambda to: quick.refresh(write_files(to, index_files())))


@pytest.fixture(scope="session")
def awkward(build_once, only_indices):
    """Thin cells, awkward names, a user's own table and column, and a second refresh."""

    def make(folder):
        quick.refresh(write_files(copy_workspace(only_indices, folder), discard_files()))
        with connect(folder / "warehouse.duckdb") as connection:
            connection.execute("create table my_notes as select 'SECRET_NOTE' as text")
            connection.execute("alter table observer_coverage add skipper text default 'SECRET'")

    return build_once("awkward", make)


@pytest.fixture(scope="session")
def written(build_once):
    """`written(workspace, "export --format csv")` is the output folder after that command alone."""

    def write(workspace, command):
        def make(folder):
            folder.mkdir()
            shutil.copy(workspace / "warehouse.duckdb", folder)
            with mock.patch("os.cpu_count", lambda: 1):  # the tests already keep every core busy
                assert main([*command.split(), str(folder)]) == 0

        return build_once(f"{workspace.name}-{command.replace(' ', '')}", make) / "output"

    return write


@pytest.fixture
def run(tmp_path, capsys):
    """`run(workspace, command)` works in one copy of its warehouse, `tmp_path`."""

    def command(workspace, words, status=0):
        if workspace and not (tmp_path / "warehouse.duckdb").exists():
            shutil.copy(workspace / "warehouse.duckdb", tmp_path)
        capsys.readouterr()
        assert main([*words.split(), str(tmp_path)]) == status
        return SimpleNamespace(**capsys.readouterr()._asdict())

    return command
