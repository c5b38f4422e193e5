"""Run dbt in a process of its own, which lets go of the database when it ends."""

import json
import os
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from bycatch.errors import BycatchError
from bycatch.limits import bytes_of
from bycatch.warehouse.dbt import parse_cache

if TYPE_CHECKING:
    from bycatch.warehouse.selection.changes import Selection

# Or glibc returns each of NumPy's arrays to the system, which costs sum_errors a third of its time.
_KEEP_FREED_MEMORY = dict.fromkeys(("MALLOC_TOP_PAD_", "MALLOC_MMAP_THRESHOLD_"), str(2**24))


def _share_of(memory_limit: str) -> str:
    """DuckDB fills what it is given. Above 1 GB, it can spare a tenth for dbt and Python."""
    limit = bytes_of(memory_limit)
    return f"{max(0.9 * limit, min(limit, 1e9)):.0f}B"


class Worker:
    """One `dbt build` in the folder's warehouse.duckdb. `arguments` are those of `worker`."""

    def __init__(self, folder: Path, log: Path, *arguments: Path) -> None:
        self.folder, self.log, self._arguments = folder, log, arguments
        self._process: subprocess.Popen[bytes] | None = None
        self._heard: dict[str, Any] = {}

    def start(self) -> "subprocess.Popen[bytes]":
        """dbt then imports and parses, while the caller does something else."""
        if not self._process:
            with self.log.open("wb") as stream:
                self._process = subprocess.Popen(
                    [sys.executable, "-m", "bycatch.warehouse.dbt.worker", *self._arguments],
                    bufsize=0,
                    cwd=self.folder,
                    env={**_KEEP_FREED_MEMORY, **os.environ, "PYTHONUTF8": "1"},
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    stderr=stream,
                )
        return self._process

    def run(
        self, nodes: list[str], memory_limit: str, progress: Callable[[str], None], doing: str
    ) -> list[str]:
        """Build these nodes of ours, or the analysts' whole project. Returns what went wrong."""
        process = self.start()
        assert process.stdin
        with suppress(OSError):  # dbt has died, and its status will say so
            process.stdin.write(json.dumps([nodes, _share_of(memory_limit)]).encode() + b"\n")
        while message := self._hear():
            if "step" in message:
                progress(f"{doing}, step {message['step']} of {message['steps']}")
        return self._failures()

    def answer(self, name: str) -> Any:
        """What the worker wrote under this name, once it has. None if it ended without."""
        while name not in self._heard and self._hear():
            pass
        return json.loads(Path(self._heard[name]).read_bytes()) if name in self._heard else None

    def _hear(self) -> dict[str, Any]:
        stream = self.start().stdout
        assert stream
        line = stream.readline()
        message: dict[str, Any] = json.loads(line) if line.endswith(b"\n") else {}
        self._heard |= message
        return message

    def _failures(self) -> list[str]:
        status, failures = self.start().wait(), self._heard.get("failures")
        if failures == [] and status == 0:
            return []
        return failures or [f"dbt stopped with status {status}."]

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._process:
            with self._process:
                self._process.kill()


class DbtProcess(Worker):
    """Builds our own project."""

    def outline(self) -> Any:
        """The project's nodes, from which `Graph` is made."""
        cached = parse_cache.of_our_project(".json")
        with suppress(ValueError):  # so that a first refresh need not wait for dbt
            return json.loads(parse_cache.fetch(cached))
        if (nodes := self.answer("outline")) is None:
            raise self._error(self._failures())
        parse_cache.store(cached, json.dumps(nodes).encode())
        return nodes

    def build(
        self, selection: "Selection", memory_limit: str, progress: Callable[[str], None]
    ) -> BycatchError | None:
        """Build and test these models. Returns what went wrong."""
        nodes = selection.models + selection.tests
        failures = self.run(nodes, memory_limit, progress, "Building and testing")
        return self._error(failures) if failures else None

    def _error(self, failures: list[str]) -> BycatchError:
        return BycatchError(
            "\n".join(["The build failed.", *failures, f"dbt's log is {self.log}."])
        )
