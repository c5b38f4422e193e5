"""The refresh: load, build, test and publish, or leave the published warehouse as it was."""

import functools
import shutil
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import replace
from importlib import metadata
from pathlib import Path

import duckdb

from bycatch.database import connect, open_warehouse, scalar
from bycatch.errors import BycatchError, UsageError
from bycatch.feeds.inputs import Inputs
from bycatch.sources.cache import Cache, file_digest
from bycatch.warehouse import history, hold, own_project
from bycatch.warehouse.changes import Origins
from bycatch.warehouse.dbt_process import DbtProcess
from bycatch.warehouse.finish import finish, repeated_keys
from bycatch.warehouse.graph import Graph
from bycatch.warehouse.lock import locked
from bycatch.warehouse.prepare import prepare_build
from bycatch.warehouse.publish import Publisher, log_of
from bycatch.warehouse.summary import Summary, summarise
from bycatch.workspace import Workspace, code_digest, draft_folder


def refresh(
    workspace: Workspace,
    force: bool = False,
    progress: Callable[[str], None] = lambda _: None,
    accept: bool = False,
) -> Summary:
    """Bring the workspace's warehouse up to date. Raises `BycatchError` if that cannot be done.

    `accept` publishes it even though its feeds shrank.
    """
    if "?" in str(workspace.root):
        raise UsageError(f"DuckDB cannot write to a path with a ? in it: move {workspace.root}.")
    with locked(workspace):
        for unfinished in workspace.scratch.glob("build-*"):
            shutil.rmtree(unfinished, ignore_errors=True)
        progress("Looking for changes")
        inputs = Inputs.of(workspace, workspace.scratch)
        cache = Cache(
            workspace.scratch / "cache", code_digest(), lambda: not inputs.changed_files()
        )
        published = "published", inputs.fingerprint
        if force:
            cache.clear()
            own_project.forget_parse(workspace)
        elif summary := _summary_if_current(inputs):
            if not cache.get(published):  # a refresh that failed since may have left other rows
                cache.clear()
            return summary
        with draft_folder(workspace.scratch, "build-") as folder, cache:
            publisher = Publisher(workspace, folder / workspace.warehouse.name)
            summary = _build(inputs, publisher, cache, progress, accept)
            progress("Publishing")
            inputs.check_unchanged()
            publisher.publish()
            cache.put(published, True)
            cache.put(_key_without_project(inputs), True)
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
    publisher: Publisher,
    cache: Cache,
    progress: Callable[[str], None],
    accept: bool,
) -> Summary:
    build, memory_limit = publisher.build, inputs.settings.memory_limit
    with ExitStack() as stack:
        log = inputs.workspace.scratch / "dbt.log"
        dbt = stack.enter_context(DbtProcess(build.parent, log, memory_limit))
        own = stack.enter_context(own_project.OwnProject(inputs, build))
        # Whichever is likely to be wanted first gets ready while the feeds load.
        (own if inputs.project and cache.get(_key_without_project(inputs)) else dbt).start()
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
        if inputs.project:
            own.start()
        failure = dbt.build(selection, progress) if selection.models else None
        with connect(build, memory_limit=memory_limit) as connection:
            failure = failure or repeated_keys(connection, graph(), selection.models)
            losses = finish(connection, baseline, theirs, failure, accept)
        results = own.build(progress) if inputs.project else []

    with connect(build, memory_limit=memory_limit) as connection:
        own_project.record_results(connection, earlier, results)
        connection.execute("checkpoint")
        summary = summarise(connection, inputs.workspace, "refreshed")
        summary.warnings.extend(baseline.slow_losses(connection))
    cache.put(_key_of(build), now)
    return replace(summary, accepted=losses)


def _key_without_project(inputs: Inputs) -> list[str]:
    return ["ours", replace(inputs, project={}).fingerprint]


def _key_of(warehouse: Path) -> list[str]:
    """A warehouse that anything has written to, or that other libraries made, is built anew."""
    libraries = ("duckdb", "numpy", "pandas", "pyarrow", "scipy")
    return [file_digest(warehouse), *map(metadata.version, libraries)]
