"""A warehouse for the outputs to read, made from the models without dbt."""

from bycatch.database import literal
from bycatch.warehouse.preview import project_files
from small import loaded
from support import write_files

READ = {
    "staging": "stg_annual_effort stg_codes stg_fisheries stg_reported_discards "
    "stg_species_members",
    "intermediate": "int_index_rows int_observer_sets int_set_discards",
}


def csv(header, rows):
    return "\n".join([header, *(",".join(map(str, row)) for row in rows)]) + "\n"


def quick_warehouse(folder, files):
    relations = [(schema, name) for schema, names in READ.items() for name in names.split()]
    relations += [("main", name) for name, path in project_files().items() if "marts" in path.parts]
    with loaded(write_files(folder, files)) as ask:
        ask(f"attach {literal(str(folder / 'warehouse.duckdb'))} as built")
        for schema in (*READ, "history"):
            ask(f"create schema built.{schema}")
        for schema, name in relations:
            ask(f"create table built.{schema}.{name} as from {{{name}}}")
        ask(f"create table built.history.own_relations as values {str(relations)[1:-1]}")
    return folder
