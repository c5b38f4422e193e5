"""A feed whose files have been read."""

from dataclasses import dataclass

from bycatch.database import identifier
from bycatch.feeds.schema import Feed
from bycatch.sources.cache import digest
from bycatch.sources.cells import Files
from bycatch.sources.formats import Table
from bycatch.sources.values.rows import TypedRows


@dataclass(frozen=True)
class LoadedFeed:
    feed: Feed
    files: Files  # by `file_number`
    typed: TypedRows

    @property
    def tables(self) -> dict[int, Table]:
        return {number: file.table for number, file in self.files.items()}

    @property
    def view(self) -> str:
        return identifier("raw", self.feed.table)

    @property
    def good_rows(self) -> str:
        """A `from` clause."""
        return f"from {self.view} where fault is null"

    @property
    def digest(self) -> str:
        return digest(self.typed.digest, self.feed)
