"""The child process in which dbt runs. It reports in lines of JSON, and logs to stderr.

It builds our project or, given its folder and one for a cache, the analysts' own.
"""

import gc
import json
import os
import sys
import threading
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path
from queue import SimpleQueue
from typing import Any, TextIO

from bycatch.warehouse.dbt import parse_cache, shortcuts
from bycatch.workspace import PROJECT

# dbt's warnings that it leaves a test out, because what it is to test does not exist.
_LEFT_OUT = ("NodeNotFoundOrDisabled", "NoNodeForYamlKey")


def main() -> None:
    # Both pipes leave the standard streams. Whatever dbt prints would garble the reports, and on
    # Windows a library such as NumPy cannot load while another thread is reading standard input.
    orders, channel = os.dup(0), os.fdopen(os.dup(1), "w", buffering=1)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    loaded: SimpleQueue[bytes] = SimpleQueue()
    threading.Thread(target=_follow_parent, args=[orders, loaded], daemon=True).start()
    gc.disable()  # until it builds, dbt makes millions of objects that live to the end
    shortcuts.compile_serialisers_when_used()
    shortcuts.drop_debug_events()
    if folders := [Path(argument) for argument in sys.argv[1:]]:
        failures = _build_theirs(_Dbt(folders[0], "own", loaded, channel), folders[1])
    else:
        failures = _build_ours(_Dbt(PROJECT, "refresh", loaded, channel))
    print(json.dumps({"failures": failures}), file=channel)
    gc.freeze()  # or the interpreter would search them all for garbage as it exits


def _follow_parent(orders: int, loaded: "SimpleQueue[bytes]") -> None:
    """Wait for the line that says what to build, and stop at once if the parent dies."""
    line = b""
    with suppress(OSError):
        while part := os.read(orders, 65536):
            if (line := line + part).endswith(b"\n"):
                loaded.put(line)
    os._exit(1)


class _Dbt:
    """Parses one project and then builds it, with dbt's own files in the build folder."""

    def __init__(
        self, project: Path, target: str, loaded: "SimpleQueue[bytes]", channel: TextIO
    ) -> None:
        self.project, self.loaded, self._channel = project, loaded, channel
        self.target = Path(f"target-{target}").resolve()
        self.target.mkdir(exist_ok=True)
        self.doubts: list[str] = []
        self._when_linked: list[Callable[[], None]] = []
        self._options = [
            *("--project-dir", str(project), "--profiles-dir", str(PROJECT)),
            *("--profile", "bycatch", "--target", target, "--target-path", str(self.target)),
            *("--log-path", str(self.target), "--log-level-file", "none", "--no-use-colors"),
            *("--no-write-json", "--no-version-check", "--no-send-anonymous-usage-stats"),
        ]

    def parse(self, cached: Path) -> Any:
        """dbt checks that an earlier parse still fits."""
        from dbt.cli.main import dbtRunner

        working = self.target / "partial_parse.msgpack"
        if earlier := parse_cache.fetch(cached):
            working.write_bytes(earlier)
        outcome = dbtRunner(callbacks=[self._report]).invoke(["parse", *self._options])
        # dbt has its doubts only when it parses anew.
        if outcome.success and not self.doubts and parse_cache.fetch(working) != earlier:
            parse_cache.store(cached, working.read_bytes())
        return outcome

    def build(self, manifest: Any, when_linked: Callable[[], None], *options: str) -> Any:
        """dbt sets itself up and links its graph first, and only then needs the order."""
        from dbt.cli.main import dbtRunner

        self._when_linked.append(when_linked)
        gc.freeze()
        gc.set_threshold(100_000)
        gc.enable()
        return dbtRunner(manifest, [self._report]).invoke(["build", *options, *self._options])

    def await_order(self) -> set[str]:
        """The nodes to build. Until the refresh names them, it has the database open."""
        nodes, os.environ["BYCATCH_MEMORY_LIMIT"] = json.loads(self.loaded.get())
        return set(nodes)

    def answer(self, name: str, value: object) -> None:
        """By way of a file, since a full pipe would stop this process until the other reads."""
        path = self.target / f"{name}.json"
        path.write_text(json.dumps(value), "ascii")
        print(json.dumps({name: str(path)}), file=self._channel)

    def _report(self, event: Any) -> None:
        if event.info.name == "LogStartLine":
            step = {"step": event.data.index, "steps": event.data.total}
            print(json.dumps(step), file=self._channel)
        elif event.info.name == "FoundStats" and self._when_linked:
            self._when_linked.pop()()
        elif event.info.name in _LEFT_OUT and event.info.level == "warn":
            self.doubts.append(" ".join(event.info.msg.removeprefix("[WARNING]:").split()))


def _build_ours(dbt: _Dbt) -> list[str]:
    # A user's own dbt settings, such as DBT_TARGET, are for their projects.
    _unset(name for name in os.environ if name.startswith("DBT_"))
    cached = parse_cache.of_our_project(".msgpack")
    if not (manifest := shortcuts.stored_manifest(parse_cache.fetch(cached))):
        if not (outcome := dbt.parse(cached)).success:
            return _failures(outcome, str)
        manifest = outcome.result
        gc.collect()  # so that the build reuses the memory of the parse
    dbt.answer("outline", outline(manifest))
    shortcuts.skip_repeated_work()
    shortcuts.wrap_in_ephemeral_models()
    shortcuts.forget_unused_macros(manifest)

    def choose() -> None:
        if dbt.loaded.empty():  # what the Python models need, while there is nothing else to do
            import bycatch.estimators.pools  # noqa: F401
        _tag(manifest, dbt.await_order())

    outcome = dbt.build(manifest, choose, "-s", "tag:wanted", "--indirect-selection", "empty")
    return _failures(outcome, lambda r: f"{r.node.name}: {' '.join(r.message.split())[:600]}")


def _tag(manifest: Any, names: set[str]) -> None:
    """dbt would search the whole project for each name. The refresh itself tests the keys."""
    for node in manifest.nodes.values():
        tested = manifest.nodes.get(getattr(node, "attached_node", None))
        if node.name in names or (tested and tested.name in names and not _is_key(node)):
            node.tags = [*node.tags, "wanted"]


def _is_key(node: Any) -> bool:
    return getattr(getattr(node, "test_metadata", None), "name", None) == "unique_key"


def _build_theirs(dbt: _Dbt, cache: Path) -> list[str]:
    from dbt.cli.params import KNOWN_ENV_VARS

    # Such as DBT_SELECT or DBT_FULL_REFRESH. Other variables are theirs to read with env_var.
    _unset(name for flag in KNOWN_ENV_VARS for name in (flag.name, flag.old_name) if name)
    database = str(Path("warehouse.duckdb").resolve())

    def take_over() -> None:
        dbt.await_order()
        os.environ["BYCATCH_DATABASE"] = database  # not before, so that it cannot connect early

    os.chdir(dbt.project)  # so that a relative path means what it does when dbt is run by hand
    # A parsed seed remembers its folder, so a workspace that has moved must be parsed anew.
    outcome = dbt.parse(cache / f"{parse_cache.short_digest(str(dbt.project))}.msgpack")
    if outcome.success:
        outcome = dbt.build(outcome.result, take_over)
        results = [_result(result) for result in outcome.result or ()]
        dbt.answer("results", results + [{"status": "warn", "message": d} for d in dbt.doubts])
    return _failures(outcome, lambda r: f"{_label(r.node)}: {(r.message or '').strip()[:3000]}")


def outline(manifest: Any) -> dict[str, dict[str, Any]]:
    """What a refresh needs to know of each node, but for the tests that go with a model."""
    names = {key: node.name for key, node in manifest.nodes.items()}
    names |= {key: f"{s.schema}.{s.identifier}" for key, s in manifest.sources.items()}
    keys: dict[str, list[Any]] = {key: [] for key in manifest.nodes}
    for test in filter(_is_key, manifest.nodes.values()):
        keys[test.attached_node].append((test.test_metadata.kwargs["columns"], test.config.where))
    return {
        node.name: {
            "file": node.original_file_path,
            "materialized": node.config.materialized,
            "place": [node.schema, node.alias],
            "tags": node.tags,
            "keys": keys[node.unique_id],
            "parents": [names[key] for key in node.depends_on_nodes],
            "has_hooks": node.resource_type == "operation"
            or any(getattr(node.config, hook, None) for hook in ("pre_hook", "post_hook")),
        }
        for node in manifest.nodes.values()
        if node.resource_type != "test" or node.original_file_path.endswith(".sql")
    }


def _result(result: Any) -> dict[str, Any]:
    node = result.node
    is_built = node.resource_type in ("model", "seed", "snapshot")
    return {
        "kind": "hook" if node.resource_type == "operation" else node.resource_type.value,
        "name": node.name,
        "status": result.status.value,
        "message": f"{_label(node)}: {result.message}" if result.status == "warn" else None,
        "schema_name": node.schema if is_built else None,
        "relation_name": node.alias if is_built else None,
    }


def _label(node: Any) -> str:
    return f"{node.name} ({Path('dbt', node.original_file_path).as_posix()})"


def _failures(outcome: Any, describe: Callable[[Any], str]) -> list[str]:
    if outcome.exception or outcome.result is None:
        return [str(outcome.exception)]
    failed = [describe(result) for result in outcome.result if result.status in ("error", "fail")]
    return failed if failed or outcome.success else ["dbt failed, and named no model."]


def _unset(variables: Iterable[str]) -> None:
    for name in list(variables):
        os.environ.pop(name, None)


if __name__ == "__main__":
    main()
