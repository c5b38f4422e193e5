"""Sizes beyond which input is refused. All are far above real use; docs/feeds.md lists them."""

from bycatch.errors import FeedError

USUAL_MEMORY = "2GB"  # the default of memory_limit
MEMORY_UNITS = {"MB": 10**6, "GB": 10**9, "TB": 10**12, "MIB": 2**20, "GIB": 2**30, "TIB": 2**40}
SETTINGS_BYTES = 256_000
SETTINGS_VALUES = 50_000
QUERY_BYTES = 1_000_000
LINE_LENGTH = 1_000_000
COLUMNS = 2_000
SHEET_CELLS = 100_000_000
ROWS_ABOVE_HEADER = 100
UNPACKED_BYTES = 20 * 10**9
UNPACKED_RATIO = 200
_ALWAYS_UNPACKED_BYTES = 50 * 10**6


def bytes_of(size: str) -> float:
    """Of a valid `memory_limit`."""
    number = size.rstrip("MGTIB")
    return float(number) * MEMORY_UNITS[size.removeprefix(number)]


def check_unpacked_size(file: str, packed: int, unpacked: int) -> None:
    """Refuse a compressed file that grows beyond what any real table does."""
    limit = min(UNPACKED_BYTES, max(_ALWAYS_UNPACKED_BYTES, UNPACKED_RATIO * packed))
    if unpacked > limit:
        raise FeedError(file, f"unpacks to more than the limit of {limit:,} bytes for its size.")


def query_disk(source_cells: int, free: int) -> int:
    """The bytes that one feed's query may spill and give."""
    return min(4 * 10**9 + 100 * source_cells, free // 2)
