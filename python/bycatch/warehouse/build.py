"""The steps of a refresh, from finding what has changed to publishing."""

import functools
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import replace
from importlib import metadata
from pathlib import Path

import duckdb

from bycatch.database import connect, open_warehouse, scalar
from bycatch.errors import BycatchError
from bycatch.feeds.inputs import Inputs
from bycatch.sources.cache import Cache, file_digest
from bycatch.warehouse import history, hold, own_project
from bycatch.warehouse.dbt.process import DbtProcess
from bycatch.warehouse.finish import finish, repeated_keys
from bycatch.warehouse.prepare import prepare_build
from bycatch.warehouse.publish import Publisher, log_of
from bycatch.warehouse.selection.changes import Origins
from bycatch.warehouse.selection.graph import Graph
from bycatch.warehouse.summary import Summary, summarise
from bycatch.workspace import Workspace, code_digest


def bring_up_to_date(
    workspace: Workspace,
    dbt: DbtProcess,
    force: bool,
    progress: Callable[[str], None],
    accept: bool,
) -> Summary:
    """The caller holds the workspace's lock. The build is made in dbt's folder."""
    progress("Looking for changes")
    inputs = Inputs.of(workspace, workspace.scratch)
    cache = Cache(workspace.scratch / "cache", code_digest(), lambda: not inputs.changed_files())
    published = "published", inputs.fingerprint
    if force:
        cache.clear()
        own_project.forget_parse(workspace)
    elif summary := _summary_if_current(inputs):
        if not cache.get(published):  # a refresh that failed since may have left other rows
            cache.clear()
        return summary
    with cache:
        publisher = Publisher(workspace, dbt.folder / workspace.warehouse.name)
        summary = _build(inputs, dbt, publisher, cache, progress, accept)
        progress("Publishing")
        inputs.check_unchanged()
        publisher.publish()
        cache.put(published, True)
    summary.warnings.extend(publisher.warnings)
    return summary


def _summary_if_current(inputs: Inputs) -> Summary | None:
    if log_of(inputs.workspace.warehouse).exists():
        return None
    try:
        with open_warehouse(inputs.workspace) as connection:
            last = "select arg_max(fingerprint, refresh_id) from history.refreshes"
            if scalar(connection, last) == inputs.fingerprint:
                return summarise(connection, inputs.workspace, "unchanged")
    except (BycatchError, duckdb.Error):
        pass  # a full refresh will mend it, or say what is wrong
    return None


def _build(
    inputs: Inputs,
    dbt: DbtProcess,
    publisher: Publisher,
    cache: Cache,
    progress: Callable[[str], None],
    accept: bool,
) -> Summary:
    build, memory_limit = publisher.build, inputs.settings.memory_limit
    with own_project.OwnProject(inputs, build) as own:
        # Ours has started already, unless it seems to be only dbt/ that has changed.
        (own if inputs.project else dbt).start()
        graph = functools.cache(lambda: Graph.of(dbt.outline()))
        publisher.start_build()
        known = cache.get(_key_of(build)) if build.exists() else None
        before = Origins(*known) if known else None
        with connect(build, memory_limit=memory_limit) as connection:
            theirs = history.users_relations(connection)
            earlier = own_project.last_results(connection)
            baseline = hold.Baseline.read(connection, inputs)
            selection, now = prepare_build(
                connection, inputs, build.parent, progress, cache, before, graph
            )
            connection.execute("checkpoint")
        progress("Starting dbt")
        failure = dbt.build(selection, memory_limit, progress) if selection.models else None
        with ExitStack() as stack:
            connection = stack.enter_context(connect(build, memory_limit=memory_limit))
            failure = failure or repeated_keys(connection, graph(), selection.models)
            losses, results = finish(connection, baseline, theirs, failure, accept), []
            if inputs.project:  # whose dbt needs the file to itself
                connection.execute("checkpoint").close()
                results = own.build(progress)
                connection = stack.enter_context(connect(build, memory_limit=memory_limit))
            own_project.record_results(connection, earlier, results)
            connection.execute("checkpoint")
            summary = summarise(connection, inputs.workspace, "refreshed")
            summary.warnings.extend(baseline.slow_losses(connection))
    cache.put(_key_of(build), now)
    return replace(summary, accepted=losses)


def _key_of(warehouse: Path) -> list[str]:
    """A warehouse that anything has written to, or that other libraries made, is built anew."""
    return [file_digest(warehouse), *_libraries()]


@functools.cache
def _libraries() -> list[str]:
    return [metadata.version(name) for name in ("duckdb", "numpy", "pandas", "pyarrow", "scipy")]
