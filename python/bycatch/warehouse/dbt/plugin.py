"""The dbt-duckdb plugin that sets the project's options and, for plain dbt, loads a workspace."""

import os
from pathlib import Path
from typing import Any

from dbt.adapters.duckdb.plugins import BasePlugin

from bycatch.database import OPTIONS, Connection
from bycatch.workspace import PROJECT, Workspace


class Plugin(BasePlugin):
    def initialize(self, plugin_config: dict[str, Any]) -> None:
        self._to_load = plugin_config.get("load")

    def update_connection_config(self, creds: Any, config: dict[str, Any]) -> None:
        config.update(OPTIONS)
        # Neither is in the profile, where each new value would cost a full parse.
        if creds.schema == "own":
            creds.path = os.environ["BYCATCH_DATABASE"]
        if limit := os.environ.get("BYCATCH_MEMORY_LIMIT"):
            config["memory_limit"] = limit

    def configure_connection(self, conn: Connection) -> None:
        if self._to_load:  # a refresh has loaded its own, and should not wait for the readers
            from bycatch.feeds.inputs import Inputs
            from bycatch.warehouse.prepare import prepare

            folder = os.environ.get("BYCATCH_WORKSPACE") or PROJECT / self._to_load
            cells = Path("target", "feeds").resolve()
            with prepare(conn, Inputs.of(Workspace.at(folder)), cells, lambda _: None):
                self._to_load = None
