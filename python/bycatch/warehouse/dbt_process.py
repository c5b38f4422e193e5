"""Run `dbt build` in a process of its own, which lets go of the database when it ends."""

import json
import os
import subprocess
import sys
from collections.abc import Callable
from contextlib import AbstractContextManager, suppress
from pathlib import Path

from bycatch.errors import BycatchError
from bycatch.settings.root import bytes_of
from bycatch.warehouse.changes import Selection


def _order(selection: Selection) -> dict[str, list[str]]:
    """dbt searches the whole project for each name, so a full build says only what to leave out."""
    if selection.is_full:
        return {"exclude": selection.empty}
    return {"select": selection.models + selection.tests, "exclude": selection.skipped_tests}


def _share_of(memory_limit: str) -> str:
    """DuckDB fills what it is given. Above 1 GB, it can spare a tenth for dbt and Python."""
    limit = bytes_of(memory_limit)
    return f"{max(0.9 * limit, min(limit, 1e9)):.0f}B"


class DbtProcess(AbstractContextManager["DbtProcess"]):
    """Starts at once, so that dbt imports and parses while the feeds load."""

    def __init__(self, folder: Path, log: Path, memory_limit: str) -> None:
        self._log = log
        # A user's own dbt settings, such as DBT_TARGET, are for their projects.
        environment = {k: v for k, v in os.environ.items() if not k.startswith("DBT_")}
        environment |= {"BYCATCH_MEMORY_LIMIT": _share_of(memory_limit), "PYTHONUTF8": "1"}
        with log.open("wb") as stream:
            self._process = subprocess.Popen(
                [sys.executable, "-m", "bycatch.warehouse.dbt_worker"],
                bufsize=0,
                cwd=folder,
                env=environment,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=stream,
            )

    def build(self, selection: Selection, progress: Callable[[str], None]) -> BycatchError | None:
        """Build and test these models in the folder's warehouse.duckdb. Returns what went wrong."""
        assert self._process.stdin and self._process.stdout
        with suppress(OSError):  # dbt has died, and its status will say so
            self._process.stdin.write(json.dumps(_order(selection)).encode() + b"\n")
        failures = None
        for line in self._process.stdout:
            message = json.loads(line)
            if "step" in message:
                progress(f"Building and testing, step {message['step']} of {message['steps']}")
            failures = message.get("failures", failures)
        status = self._process.wait()
        if failures == [] and status == 0:
            return None
        cause = "\n".join(failures or [f"dbt stopped with status {status}."])
        return BycatchError(f"The build failed.\n{cause}\ndbt's log is {self._log}.")

    def __exit__(self, *_: object) -> None:
        with self._process:
            self._process.kill()
