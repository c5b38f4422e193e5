"""A small invented workspace whose results can be worked by hand, and quick ways to evaluate it."""

import csv
import io
from contextlib import contextmanager

from bycatch.database import connect, records
from bycatch.feeds.inputs import Inputs
from bycatch.warehouse.prepare import prepare
from bycatch.workspace import Workspace
from support import write_files

LOGBOOK = """\
trip_id,vessel_id,land_date,days_away,gear,area,sets,hooks_per_set,species,pounds
007,Zoë’s,2019-06-03,2,L,2880,4,1200,sandbar,1500.5
007,Zoë’s,2019-06-03,2,L,2880,4,1200,red_grouper,100
7,V2,2019-12-25,3,L,5,4,1200,blacktip,2000
31E5,V3,2020-01-02,1,L,2880,2,500,bull,900
G1,V3,2019-07-14,1,GN,2880,6,,blacktip,300
"""
SETS = """\
trip_id,set_number,vessel_id,set_date,gear,program,area,hooks
A,1,V1,2019-06-03,L,commercial,2880,1000
A,2,V1,2019-06-14,L,commercial,2880,500
A,3,V1,2019-06-15,L,commercial,2880,1200
B,1,V2,2019-12-24,L,commercial,2684,250
R,1,V1,2019-08-20,L,research,2880,800
G,1,V3,2019-07-13,GN,commercial,2880,
G,2,V3,2019-07-13,GN,commercial,2880,
"""
CATCH = """\
trip_id,set_number,species,disposition,count
A,1,scalloped_hammerhead,discarded_dead,1
A,1,scalloped_hammerhead,discarded_dead,1
A,1,great_hammerhead,discarded_dead,3
A,2,scalloped_hammerhead,discarded_dead,4
A,3,sandbar,kept,12
B,1,scalloped_hammerhead,discarded_alive,1
R,1,scalloped_hammerhead,discarded_dead,5
G,1,scalloped_hammerhead,discarded_dead,3
"""
MORTALITY = """\
species,fishery,rate,rate_low,rate_high
scalloped_hammerhead,bottom_longline,0.5,0.25,
"""
FILES = {
    "feeds/logbook.csv": LOGBOOK,
    "feeds/observer_sets.csv": SETS,
    "feeds/observer_catch.csv": CATCH,
    "feeds/post_release_mortality.csv": MORTALITY,
}
LENIENT = {"bycatch.yml": "max_rejected_share: 1"}


def small(folder, changes=()):
    """Write the workspace, with some files added, replaced or (given None) left out."""
    return write_files(folder, FILES | dict(changes))


def rows_of(text):
    return list(csv.reader(io.StringIO(text)))


def as_text(rows, **dialect):
    text = io.StringIO()
    csv.writer(text, **{"lineterminator": "\n"} | dialect).writerows(rows)
    return text.getvalue()


def with_column(text, name, values, **dialect):
    """The CSV text with one column's values replaced."""
    header, *rows = rows_of(text)
    for row, value in zip(rows, values, strict=True):
        row[header.index(name)] = value
    return as_text([header, *rows], **dialect)


@contextmanager
def loaded(folder):
    """Load a workspace, and give `ask(sql)`, in which {name} stands for any model."""

    class Models(dict):
        def __missing__(self, name):
            return evaluator.ref(name)

    with connect() as connection:
        inputs = Inputs.of(Workspace.at(folder))
        evaluator = prepare(connection, inputs, folder / "cells", lambda _: None)
        yield lambda sql: [
            tuple(row.values()) for row in records(connection, sql.format_map(Models()))
        ]


def ask(folder, sql):
    with loaded(folder) as answer:
        return answer(sql)
