"""The dbt-duckdb plugin that gives dbt's connection the project's options."""

import os
from typing import Any

from dbt.adapters.duckdb.plugins import BasePlugin

from bycatch.database import OPTIONS


class Plugin(BasePlugin):
    def update_connection_config(self, creds: Any, config: dict[str, Any]) -> None:
        config.update(OPTIONS)
        # Neither is in the profile, where each new value would cost a full parse.
        if creds.schema == "own":
            creds.path = os.environ["BYCATCH_DATABASE"]
        if limit := os.environ.get("BYCATCH_MEMORY_LIMIT"):
            config["memory_limit"] = limit
