"""The dbt-duckdb plugin that profiles.yml names."""

import os
from pathlib import Path
from typing import Any

from dbt.adapters.duckdb.plugins import BasePlugin

from bycatch.database import OPTIONS, Connection
from bycatch.feeds.inputs import Inputs
from bycatch.warehouse.prepare import prepare
from bycatch.workspace import PROJECT, Workspace


class Plugin(BasePlugin):
    """Gives dbt's connection the project's options and, with `load`, a workspace's feeds."""

    def initialize(self, plugin_config: dict[str, Any]) -> None:
        self._to_load = plugin_config.get("load")

    def update_connection_config(self, creds: object, config: dict[str, Any]) -> None:
        config.update(OPTIONS)
        # Not in the profile, where each new value would cost a full parse.
        if limit := os.environ.get("BYCATCH_MEMORY_LIMIT"):
            config["memory_limit"] = limit

    def configure_connection(self, conn: Connection) -> None:
        if self._to_load:
            folder = os.environ.get("BYCATCH_WORKSPACE") or PROJECT / self._to_load
            cells = Path("target", "feeds").resolve()
            prepare(conn, Inputs.of(Workspace.at(folder)), cells, lambda _: None)
            self._to_load = None
