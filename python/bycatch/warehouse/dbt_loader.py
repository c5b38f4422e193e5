"""The dbt-duckdb plugin that loads a workspace for plain dbt. A refresh loads its own."""

import os
from pathlib import Path
from typing import Any

from dbt.adapters.duckdb.plugins import BasePlugin

from bycatch.database import Connection
from bycatch.feeds.inputs import Inputs
from bycatch.warehouse.prepare import prepare
from bycatch.workspace import PROJECT, Workspace


class Plugin(BasePlugin):
    def initialize(self, plugin_config: dict[str, Any]) -> None:
        self._to_load = plugin_config.get("load")

    def configure_connection(self, conn: Connection) -> None:
        if self._to_load:
            folder = os.environ.get("BYCATCH_WORKSPACE") or PROJECT / self._to_load
            cells = Path("target", "feeds").resolve()
            with prepare(conn, Inputs.of(Workspace.at(folder)), cells, lambda _: None):
                self._to_load = None
