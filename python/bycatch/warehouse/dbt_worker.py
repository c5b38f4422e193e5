"""The process that `dbt_process` starts. It reports in lines of JSON, and logs to stderr."""

import gc
import hashlib
import json
import os
import shutil
import sys
import threading
from contextlib import suppress
from pathlib import Path
from queue import SimpleQueue
from typing import Any, TextIO

from bycatch.workspace import PROJECT, code_digest


def main() -> None:
    # Both pipes leave the standard streams. Whatever dbt prints would garble the reports, and on
    # Windows a library such as NumPy cannot load while another thread is reading standard input.
    orders, channel = os.dup(0), os.fdopen(os.dup(1), "w", buffering=1)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    loaded: SimpleQueue[bytes] = SimpleQueue()
    threading.Thread(target=_follow_parent, args=[orders, loaded], daemon=True).start()
    gc.set_threshold(100_000)  # dbt makes millions of objects that live to the end
    failures = _build(loaded, channel)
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


def _build(loaded: "SimpleQueue[bytes]", channel: TextIO) -> list[str]:
    from dbt.cli.main import dbtRunner

    _drop_debug_events()

    def report(event: Any) -> None:
        if event.info.name == "LogStartLine":
            print(json.dumps({"step": event.data.index, "steps": event.data.total}), file=channel)

    target = Path("target").resolve()
    options = [
        *("--project-dir", str(PROJECT), "--profiles-dir", str(PROJECT), "--target", "refresh"),
        *("--target-path", str(target), "--log-path", str(target), "--log-level-file", "none"),
        *("--no-use-colors", "--no-write-json", "--no-version-check"),
    ]
    parse_cache = _ParseCache(target / "partial_parse.msgpack")
    parse_cache.fetch()
    outcome: Any = dbtRunner().invoke(["parse", *options])
    if outcome.success:
        parse_cache.store()
        if loaded.empty():  # what the Python models need, while there is nothing else to do
            import bycatch.estimators.pools  # noqa: F401
        for flag, names in json.loads(loaded.get()).items():
            options += [f"--{flag}", " ".join(names)] * bool(names)
        runner = dbtRunner(outcome.result, [report])
        outcome = runner.invoke(["build", "--exclude-resource-type", "unit_test", *options])
    if outcome.exception or outcome.result is None:
        return [str(outcome.exception)]
    failed = [result for result in outcome.result if result.status in ("error", "fail")]
    return [f"{result.node.name}: {' '.join(result.message.split())[:600]}" for result in failed]


def _drop_debug_events() -> None:
    """dbt words each one in full before it finds that no log wants it: a tenth of its time."""
    from dbt_common.events.base_types import BaseEvent, EventLevel
    from dbt_common.events.event_manager import EventManager
    from dbt_common.events.event_manager_client import ctx_set_event_manager

    class WithoutDebug(EventManager):
        def fire_event(self, e: BaseEvent, level: Any = None, *args: Any, **kwargs: Any) -> None:
            if (level or e.level_tag()) != EventLevel.DEBUG:
                super().fire_event(e, level, *args, **kwargs)

    ctx_set_event_manager(WithoutDebug())


class _ParseCache:
    """dbt's parsed project, shared by all of a user's workspaces. dbt checks that it still fits."""

    def __init__(self, working_copy: Path) -> None:
        self._working_copy = working_copy
        self._fetched = b""
        home = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA")
        folder = Path(home or os.path.expanduser("~/.cache"), "bycatch")  # noqa: PTH111
        installation = hashlib.sha256(os.fsencode(f"{sys.prefix}{PROJECT}")).hexdigest()[:16]
        self._shared = folder / installation / f"{code_digest()[:16]}.msgpack"

    def fetch(self) -> None:
        self._working_copy.parent.mkdir(exist_ok=True)
        with suppress(OSError):
            shutil.copyfile(self._shared, self._working_copy)
        self._fetched = self._contents()

    def store(self) -> None:
        if self._contents() != self._fetched:
            with suppress(OSError):
                shutil.rmtree(self._shared.parent, ignore_errors=True)
                self._shared.parent.mkdir(parents=True, exist_ok=True)
                partial = self._shared.with_suffix(f".{os.getpid()}")
                shutil.copyfile(self._working_copy, partial)
                partial.replace(self._shared)

    def _contents(self) -> bytes:
        return self._working_copy.read_bytes() if self._working_copy.exists() else b""


if __name__ == "__main__":
    main()
