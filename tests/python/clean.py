"""An invented fishery with nothing wrong: 80 dead hammerheads a year. Tests spoil it in one way."""

from bycatch.database import connect
from bycatch.feeds.inputs import Inputs
from bycatch.warehouse.prepare import prepare
from bycatch.warehouse.project import project_files
from bycatch.workspace import Workspace
from small import ask
from support import write_files

TRIPS = [(year, number) for year in (2019, 2020) for number in range(1, 5)]


def table(header, *templates, trips=TRIPS):
    """A CSV file with each template's row for every trip."""
    rows = (
        template.format(
            trip=f"{year}-{n}", vessel=f"V{n}", day=f"{year}-{2 * n:02}-20", n=n, y=year
        )
        for year, n in trips
        for template in templates
    )
    return "\n".join([header, *rows, ""])


def logbook(*templates, **options):
    header = "trip_id,vessel_id,land_date,days_away,gear,area,sets,hooks_per_set,species,pounds"
    return table(header, *templates or [LANDING], **options)


def sets(*templates, **options):
    header = "trip_id,set_number,vessel_id,set_date,gear,program,area,hooks"
    return table(header, *templates or [SET], **options)


def catch(*templates, **options):
    header = "trip_id,set_number,species,disposition,count"
    return table(header, *templates or [KEPT, DEAD], **options)


LANDING = "{trip},{vessel},{day},3,L,5,10,500,sandbar,900"
SET = "{trip},1,{vessel},{day},L,commercial,5,500"
KEPT = "{trip},1,sandbar,kept,10"
DEAD = "{trip},1,great_hammerhead,discarded_dead,2"
FILES = {
    "bycatch.yml": "species: [great_hammerhead]\n",
    "feeds/logbook.csv": logbook(),
    "feeds/observer_sets.csv": sets(),
    "feeds/observer_catch.csv": catch(),
    "feeds/post_release_mortality.csv": "species,fishery,rate\ngreat_hammerhead,L,0.5\n",
}
TOTALS = "select total_dead from {scenario_base} where region = 'combined' order by year"
DETAILS = """
    select check_name, string_agg(detail, '; ' order by detail)
    from {} where rows_affected > 0 group by all"""


def clean(folder, settings="", **feeds):
    """Write the workspace. A feed is given as its text, or as its files' texts by name."""
    files = FILES | {"bycatch.yml": FILES["bycatch.yml"] + settings}
    for feed, given in feeds.items():
        several = isinstance(given, dict)
        files[f"feeds/{feed}.csv"] = None if several else given
        if several:
            files |= {f"feeds/{feed}/{name}.csv": text for name, text in given.items()}
    return write_files(folder, files)


def findings(folder, family):
    """What one family of checks finds: each check's details, joined."""
    return dict(ask(folder, DETAILS.format(f"{{int_{family}_findings}}")))


def findings_by_case(folder, family, model, condition, cases):
    """The same for cases that share a workspace, which is loaded once.

    For each, the checks see only those rows of `model` that meet `condition.format(case)`.
    """
    with connect() as connection:
        inputs = Inputs.of(Workspace.at(folder))
        evaluator = prepare(connection, inputs, folder / "cells", lambda _: None)
        _, checks = evaluator.definition(project_files()[f"int_{family}_findings"])
        rows, found = evaluator.ref(model), {}
        assert rows in checks
        for case in cases:
            narrowed = checks.replace(rows, f"(from {rows} where {condition.format(case)})")
            found[case] = dict(connection.execute(DETAILS.format(f"({narrowed})")).fetchall())
    return found


def of_case(case, text):
    """The file with the case's name before each trip_id."""
    header, *rows = text.splitlines()
    return "\n".join([header, *(f"{case}:{row}" for row in rows), ""])


def totals(folder):
    return [total for (total,) in ask(folder, TOTALS)]
