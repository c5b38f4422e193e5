"""Put in place everything that the dbt models read."""

from collections.abc import Callable
from pathlib import Path

from bycatch.database import Connection, records
from bycatch.errors import UsageError, suggestion
from bycatch.feeds.inputs import Inputs
from bycatch.feeds.load import load
from bycatch.settings import Settings
from bycatch.sources.cache import Cache
from bycatch.warehouse import history
from bycatch.warehouse.evaluator import Evaluator
from bycatch.warehouse.project import place_of
from bycatch.warehouse.selection import changes
from bycatch.warehouse.selection.features import unused_features
from bycatch.warehouse.selection.graph import Graph
from bycatch.warehouse.versions.load import load_versions, versions_of


def prepare(
    connection: Connection, inputs: Inputs, folder: Path, progress: Callable[[str], None]
) -> Evaluator:
    """Load the feeds, by way of files in `folder`, for models that will all be built.

    The evaluator already has those that the settings were checked against, until it exits.
    """
    history.carry_forward(connection)
    connection.execute("drop schema if exists raw cascade")
    load(connection, inputs, folder, progress)
    load_versions(connection, versions_of(inputs))
    history.record_refresh(connection, inputs)
    _check_settings(connection, evaluator := Evaluator(connection), inputs.settings)
    return evaluator


def prepare_build(
    connection: Connection,
    inputs: Inputs,
    folder: Path,
    progress: Callable[[str], None],
    cache: Cache,
    before: changes.Origins | None,
    graph: Callable[[], Graph],
) -> tuple[changes.Selection, changes.Origins]:
    """The same in a copy of the published warehouse, of which only what still holds is left.

    `before` is what it was built from, if it is as a refresh left it. `graph` may have to wait
    for dbt, so it is called as late as can be.
    """
    history.carry_forward(connection)
    history.drop_own_relations(connection, graph().stored_relations if before else ())
    of_views = load(connection, inputs, folder, progress, cache)
    load_versions(connection, versions_of(inputs))
    history.record_refresh(connection, inputs)
    sources = changes.source_digests(connection, graph(), of_views)
    feeds = {file.feed.name for file in inputs.files}
    now = changes.Origins(sources, unused_features(inputs.settings, feeds, bool(inputs.versions)))
    with Evaluator(connection) as evaluator:
        selection = changes.select(connection, graph(), evaluator, before, now)
        _check_settings(connection, evaluator, inputs.settings)
    outdated = selection.models + selection.empty + selection.absent
    history.drop(connection, set(map(place_of, outdated)))
    builder = Evaluator(connection, in_place=True)
    for name in selection.empty:
        builder.make_empty(name)
    return selection, now


def _check_settings(connection: Connection, evaluator: Evaluator, settings: Settings) -> None:
    """These stop a refresh before it builds anything."""
    problems = []
    if settings.species or settings.fisheries or settings.lengths.species:
        problems += _mistyped_names(connection, evaluator)
    if settings.strata and settings.strata.by:
        faults = connection.execute(f"from {evaluator.ref('stg_strata_faults')}").fetchall()
        problems += [f"bycatch.yml: strata: {fault}" for (fault,) in faults]
    if problems:
        raise UsageError("\n".join(problems))


def _mistyped_names(connection: Connection, evaluator: Evaluator) -> list[str]:
    """A mistyped species would be estimated as zero, and a mistyped fishery's rules ignored."""
    codes = records(
        connection,
        f"""select kind, code, name, list(feed) as feeds
            from {evaluator.ref("stg_codes")}
            join {evaluator.ref("stg_code_uses")} using (kind, code)
            where kind in ('species', 'fishery') group by all order by kind, code""",
    )
    meanings = records(
        connection, f"select distinct kind, name from {evaluator.ref('stg_code_meanings')}"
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
    return problems
