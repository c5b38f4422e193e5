"""Put in place everything that the dbt models read."""

from collections.abc import Callable
from pathlib import Path

from bycatch.database import Connection, records
from bycatch.errors import UsageError, suggestion
from bycatch.feeds.inputs import Inputs
from bycatch.feeds.load import load
from bycatch.warehouse import history
from bycatch.warehouse.preview import Preview


def prepare(
    connection: Connection,
    inputs: Inputs,
    folder: Path,
    progress: Callable[[str], None],
    keep_models: bool = False,
) -> None:
    """Load the feeds, by way of files in `folder`, and enter the refresh in the history.

    `keep_models` is for a development database, in which dbt replaces the models itself.
    """
    history.carry_forward(connection)
    if keep_models:
        connection.execute("drop schema if exists raw cascade")
    else:
        history.drop_own_relations(connection)
    load(connection, inputs, folder, progress)
    if inputs.settings.species or inputs.settings.fisheries:
        with Preview(connection) as preview:
            _check_names_in_settings(connection, preview)
    if inputs.settings.strata:
        with Preview(connection) as preview:  # now, because too many cells would take for ever
            faults = connection.execute(f"from {preview.ref('stg_strata_faults')}").fetchall()
        if faults:
            raise UsageError("\n".join(f"bycatch.yml: strata: {fault}" for (fault,) in faults))
    history.record_refresh(connection, inputs)


def _check_names_in_settings(connection: Connection, preview: Preview) -> None:
    """A mistyped species would be estimated as zero, and a mistyped fishery's rules ignored."""
    codes = records(
        connection,
        f"""select kind, code, name, is_known, [use.feed for use in feeds] as feeds
            from {preview.ref("stg_codes")} where kind in ('species', 'fishery')""",
    )
    meanings = records(
        connection, f"select distinct kind, name from {preview.ref('stg_code_meanings')}"
    )
    in_feeds = [c for c in codes if c["kind"] == "species" and c["feeds"] != ["settings"]]
    known = {(row["kind"], row["name"]) for row in (*meanings, *in_feeds)}
    problems = []
    for code in codes:
        if "settings" in code["feeds"] and (code["kind"], code["name"]) not in known:
            hint = suggestion(code["code"], (name for kind, name in known if kind == code["kind"]))
            problems.append(
                f"bycatch.yml: species: '{code['code']}' is in no feed and no lookup.{hint}"
                if code["kind"] == "species"
                else f"bycatch.yml: fisheries: no gear leads to '{code['code']}'."
                + (hint or " Add one to lookups/gears.csv.")
            )
    if problems:
        raise UsageError("\n".join(problems))
