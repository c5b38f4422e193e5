"""What `report` and `export` print."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from bycatch.outputs.write import Written
from bycatch.terminal import item, progress_line, until_reader_leaves


@contextmanager
def telling() -> Iterator[dict[str, Any]]:
    """Callbacks that show progress, and then what was written, even if the rest was refused."""
    outputs: list[Written] = []
    try:
        with progress_line() as progress:
            yield {"progress": progress, "on_written": outputs.append}
    finally:
        with until_reader_leaves():
            for written in outputs:
                paths = (f"Wrote {path}" for path in reversed(written.paths))
                print(*paths, *map(item, written.warnings), written.marking, sep="\n")
