"""An invented workspace with a feed of every kind, the edits that users make, and a comparison."""

import math
import shutil
from contextlib import suppress
from itertools import chain

import yaml

import bycatch
from bycatch.database import connect
from clean import DEAD, KEPT, LANDING, SET, TRIPS, catch, clean, logbook, sets, table
from support import write_files

SETTINGS = """
max_rejected_share: 1
indices: {survey: {feed: survey, catch: caught, effort: hooks}}
"""


def start(folder):
    years = {str(y): logbook(trips=[t for t in TRIPS if t[0] == y]) for y in (2019, 2020)}
    alive = "{trip},1,great_hammerhead,alive,{n}"
    clean(
        folder, SETTINGS, logbook=years, observer_sets=None, observer_catch=catch(KEPT, DEAD, alive)
    )
    files = {
        "sources/hauls.csv": sets(SET, SET.replace(",1,", ",2,")),
        "feeds/observer_sets.sql": "select * from hauls",
        "feeds/survey.csv": table("year,hooks,caught", "{y},100,{n}", "{y},50,0"),
    }
    return write_files(folder, files)


def _append(path, line):
    with path.open("a") as file:
        file.write(line + "\n")


def _set(folder, **values):
    path = folder / "bycatch.yml"
    path.write_text(yaml.safe_dump(yaml.safe_load(path.read_text()) | values))


def _a_logbook_file(folder, rng):
    return rng.choice(sorted((folder / "feeds" / "logbook").iterdir()))


def add_a_file(folder, rng):
    """It resends some trips, and may bring a new year and new codes."""
    row = LANDING.replace("10,500", f"{rng.randint(5, 15)},500").replace(
        "L,5", rng.choice(["L,5", "l,2880"])
    )
    trips = [(rng.choice([2019, 2020, 2021]), n) for n in (1, 5)]
    write_files(
        folder, {f"feeds/logbook/{rng.randint(2000, 2040)}-x.csv": logbook(row, trips=trips)}
    )


def change_a_file(folder, rng):
    sets_made = rng.choice(["7", "2.6"])
    row = f"T{rng.random()},V9,2020-03-04,3,L,5,{sets_made},400,{rng.choice(['bull', 'cod'])},50"
    _append(_a_logbook_file(folder, rng), row)


def rename_a_file(folder, rng):
    path = _a_logbook_file(folder, rng)
    path.rename(path.with_stem(f"{rng.randint(2000, 2040)}-{rng.randint(1000, 9999)}"))


def remove_a_file(folder, rng):
    if len(list((folder / "feeds" / "logbook").iterdir())) > 1:
        _a_logbook_file(folder, rng).unlink()


def change_the_catch(folder, rng):
    row = f"2019-{rng.randint(1, 5)},0{rng.randint(1, 2)},{rng.choice(['SPK', 'tiger'])},dead,4"
    _append(folder / "feeds" / "observer_catch.csv", row)


def change_a_source(folder, rng):
    row = f"S{rng.random()},1,V1,2020-05-05,L,{rng.choice(['research', 'commercial'])},2880,300"
    _append(folder / "sources" / "hauls.csv", row)


def change_a_query(folder, rng):
    query = f"select * replace (hooks * {rng.randint(2, 9)} as hooks) from hauls"
    write_files(folder, {"feeds/observer_sets.sql": query})


def change_a_lookup(folder, rng):
    name, text = rng.choice(
        [
            ("areas", f"code,region\n5,zone_{rng.randint(1, 3)}"),
            ("species", f"species,is_shark\ncod,{rng.choice(['yes', 'no'])}"),
            (
                "gears",
                f"code,fishery,effort_unit,rate_per\nL,bottom_longline,hooks,{rng.randint(1, 9)}",
            ),
            ("dispositions", f"code,disposition\nalive,{rng.choice(['kept', 'discarded_dead'])}"),
        ]
    )
    write_files(folder, {f"lookups/{name}.csv": text})


def change_a_small_feed(folder, rng):
    name, text = rng.choice(
        [
            ("post_release_mortality", f"species,fishery,rate\ngreat_hammerhead,L,{rng.random()}"),
            (
                "annual_effort",
                f"fishery,region,year,effort\nL,atlantic,2018,{rng.randint(1, 9)}000",
            ),
            (
                "reported_discards",
                f"fishery,species,region,year,dead_discards\nrod,SPK,a,2019,{rng.random()}",
            ),
        ]
    )
    row = text.splitlines()[1]
    spoiled = f"\n{row.rpartition(',')[0]},x{rng.randint(1, 2)}"
    write_files(folder, {f"feeds/{name}.csv": text + rng.choice(["", "", f"\n{row}", spoiled])})


def change_an_index(folder, rng):
    _append(folder / "feeds" / "survey.csv", f"2020,80,{rng.randint(1, 30)}")


def change_a_late_setting(folder, rng):
    choices = {"back_calculate_from": rng.randint(2000, 2015), "target_cv": rng.uniform(0.05, 1)}
    choices |= {"plan_years": rng.randint(1, 2), "reference_years": [rng.randint(2019, 2020), 2020]}
    _set(folder, note=str(rng.random()), **dict([rng.choice(list(choices.items()))]))


def change_the_design(folder, rng):
    choices = [
        {"method": "ratio", "pooling": rng.choice(["partial", "annual", "filled", "pooled"])},
        {"sampling_unit": rng.choice(["trip", "vessel"])},
        {"year_starts": rng.choice([1, 4]), "year_named": rng.choice(["start", "end"])},
        {"fisheries": {"L": {"multiple_regions": rng.choice(["drop", "split"])}}},
        {"feeds": {"logbook": {"effort": rng.choice(["per_trip", "per_row"])}}},
    ]
    _set(folder, **rng.choice(choices))


def switch_a_feature(folder, rng):
    _set(folder, **{rng.choice(["discard_fractions", "observer_effects"]): rng.random() < 0.7})


def change_the_lengths(folder, rng):
    row = f"{{trip}},1,great_hammerhead,1{{n}}{rng.randint(0, 9)},{rng.choice('FM')}"
    rows = table("trip_id,set_number,species,length,sex", row) if rng.random() < 0.8 else None
    write_files(folder, {"feeds/observer_lengths.csv": rows})
    _set(folder, lengths={"bins": {"from": 100, "to": 150, "by": rng.choice([5, 10])}})


def change_the_versions(folder, rng):
    """A workspace that has changed since its refresh cannot be frozen."""
    frozen = sorted(folder.glob("versions/v*"))
    if frozen and rng.random() < 0.4:
        for path in frozen[0].rglob("*"):
            path.chmod(0o755)
        shutil.rmtree(frozen[0])
    else:
        with suppress(bycatch.BycatchError):
            bycatch.freeze(folder, f"v{rng.randint(1000, 9999)}")


def change_their_project(folder, rng):
    """It takes a real dbt, so it is there for a few rounds at a time."""
    if (folder / "dbt").exists() and rng.random() < 0.7:
        shutil.rmtree(folder / "dbt")
    else:
        model = f"select max(total_dead) * {rng.randint(1, 9)} as most from main.total_mortality"
        project = "name: theirs\nprofile: theirs"
        write_files(folder, {"dbt/dbt_project.yml": project, "dbt/models/most.sql": model})


def change_a_setting(folder, rng):
    choices = [
        {
            "method": rng.choice(["ratio", "mean_ratio"]),
            "pooling": "pooled",
            "expand": rng.choice(["all", "unobserved"]),
        },
        {"pooling": "stratified", "strata": {"by": ["quarter"], "ladder": ["quarter", "year"]}},
        {"fisheries": {"L": {"max_sets": rng.randint(8, 12), "target": ["sandbar"]}}},
        {"species": rng.choice([None, ["hammerheads", "tiger"]])},
        {"model": {"family": "negative_binomial", "terms": ["year"]}},
        {"feeds": {"logbook": {"files": rng.choice(["add", "replace"])}}},
    ]
    _set(folder, **rng.choice(choices))


EDITS = [
    *(add_a_file, change_a_file, rename_a_file, remove_a_file, change_the_catch, change_a_source),
    *(change_a_query, change_a_lookup, change_a_small_feed, change_an_index),
    *(change_a_late_setting, change_a_setting, change_the_design, switch_a_feature),
    *(change_the_lengths, change_the_versions, change_their_project),
]


def differences(one, other):
    """The public relations of two warehouses that differ, beyond the last digits of a sum."""
    with (
        connect(one / "warehouse.duckdb", read_only=True) as first,
        connect(other / "warehouse.duckdb", read_only=True) as second,
    ):
        columns = """
            select table_name, list((column_name, data_type, comment) order by column_index)
            from duckdb_columns() where schema_name = 'main' and not internal
            group by all order by all"""
        tables = first.execute(columns).fetchall()
        if tables != second.execute(columns).fetchall():
            return ["the columns"]
        different = []
        for name, _ in tables:
            ours, theirs = (
                c.execute(f"from {name} order by all").fetchall() for c in (first, second)
            )
            same = len(ours) == len(theirs) and all(map(_is_close, chain(*ours), chain(*theirs)))
            if name not in ("refreshes", "estimate_changes", "scenario_changes") and not same:
                different.append(name)
        return different


def _is_close(one, other):
    if isinstance(one, float) and isinstance(other, float):
        return math.isclose(one, other, rel_tol=1e-11, abs_tol=1e-12)
    return one == other
