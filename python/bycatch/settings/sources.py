"""An entry under `sources` in bycatch.yml: a query in a database."""

import re
from typing import Self

from pydantic import Field, model_validator

from bycatch.settings.section import Section


class DatabaseSettings(Section):
    url_env: str  # the environment variable that holds the address
    query: str = Field(min_length=1)

    @model_validator(mode="after")
    def _names_a_variable(self) -> Self:
        """Checked here, since a field's own error would repeat an address with its password."""
        if not re.fullmatch(r"[A-Za-z_]\w*", self.url_env):
            raise ValueError(
                "url_env should name the environment variable that holds the address, "
                "such as OBSERVER_DB. The address itself does not belong in this file"
            )
        return self
