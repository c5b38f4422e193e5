"""Part of speed.py: what `observer_effects` adds to a refresh."""

import shutil
import sys
from collections.abc import Iterator
from pathlib import Path

import duckdb
from timing import HERE, Result, Run, first_refresh, medians, run

# Each of the fleet's observed trips becomes four, on logbook trips of which only the vessel and
# date are known. That is 8% of all trips, of which those that overlap another do not link.
_OBSERVE_LOGBOOK_TRIPS = """
    create macro part(trip_id, set_number) as trip_id || '-' || set_number % 4;
    create table sets as select * replace (part(trip_id, set_number) as trip_id) from old_sets;
    create table catch as select * replace (part(trip_id, set_number) as trip_id) from old_catch;
    create table trips as
        select *, row_number() over (order by hash(trip_id)) as number
        from (select distinct trip_id, vessel_id, land_date from logbook where gear = 'L');
    create table links as
        select distinct trip_id, dense_rank() over (order by trip_id) as number from sets;
    update sets set vessel_id = trips.vessel_id, set_date = trips.land_date
        from links join trips using (number) where sets.trip_id = links.trip_id"""


def observer_cost(folder: Path, scale: float, repeats: int) -> Iterator[Result]:
    workspace = folder / "observed"
    run([sys.executable, HERE / "fleet.py", workspace, scale])
    feeds = workspace / "feeds"
    with duckdb.connect() as connection:
        connection.read_csv(str(feeds / "logbook.csv")).create_view("logbook")
        for name in ("sets", "catch"):
            connection.read_csv(str(feeds / f"observer_{name}.csv")).create_view(f"old_{name}")
        connection.execute(_OBSERVE_LOGBOOK_TRIPS)
        for name in ("sets", "catch"):
            connection.table(name).write_csv(str(feeds / f"observer_{name}.csv"))

    def refresh(setting: str) -> Run:
        (workspace / "bycatch.yml").write_text(f"observer_effects: {setting}\n")
        return first_refresh(workspace)

    off, on = medians(repeats, lambda: refresh("false"), lambda: refresh("{}"))
    with duckdb.connect(workspace / "warehouse.duckdb", read_only=True) as connection:
        ((linked,),) = connection.execute("""
            select count(logbook_trip_id) / (select count(*) from logbook_trips)
            from observed_trips""").fetchall()
    measure = f"{scale:g} × national, `observer_effects` with {linked:.1%} linked ÷ without"
    yield Result(measure, f"{on} against {off}", on.seconds / off.seconds, 1.2)
    shutil.rmtree(workspace)
