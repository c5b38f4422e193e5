"""Files that have the same rows, in whatever order and format."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from bycatch.database import Connection
from bycatch.sources.cache import Cache


class Copy(NamedTuple):
    original: int  # the file's number
    file: int
    shared: int  # rows
    rows: int  # of `file`
    is_whole: bool  # neither has any other row

    def told(self, names: Mapping[int, str]) -> str:
        original, file = names[self.original], names[self.file]
        if self.is_whole:
            return f"{original} and {file} are the same"
        return f"{self.shared:,} of the {self.rows:,} rows of {file} are in {original} too"


def row_hash(values: Mapping[str, str], types: Mapping[str, str]) -> str:
    """SQL. Fractions count to seven digits, since each format rounds the last in its own way."""
    alike = (f"{values[n]}::float" if types[n] == "double" else values[n] for n in sorted(values))
    return f"hash({', '.join(alike)})"


def copies(
    connection: Connection, rows: str, digest: object, hashes: Mapping[int, str], cache: Cache
) -> Sequence[Copy]:
    """`rows` is SQL for `file_number` and `row_hash`. Each file is told once, as a copy.

    Rows with no key also match by chance, between files about as often as within them. So only
    ten times that many count, or files that have nothing else.
    """
    query = f"""
        with counts as materialized (
            select file_number, row_hash, count(*) as n from ({rows}) group by all
        ), files as (
            select file_number, sum(n) as total, count(*) as kinds, sum(n * (n - 1)) as equal_pairs,
                total * (total - 1) as all_pairs
            from counts group by file_number
        ), pairs as (
            select a.file_number as one, b.file_number as other, sum(least(a.n, b.n)) as shared
            from counts as a join counts as b
                on a.row_hash = b.row_hash and a.file_number < b.file_number
            group by all
        )
        select one, other, shared, a.total, b.total, least(a.kinds, b.kinds),
            a.total * b.total * (a.equal_pairs + b.equal_pairs) / (a.all_pairs + b.all_pairs + 1)
        from pairs join files as a on one = a.file_number join files as b on other = b.file_number
        where shared >= 0.1 * least(a.total, b.total) order by shared desc, one, other"""
    if len(hashes) < 2:
        return []
    found: dict[int, Copy] = {}
    pairs = cache.value((digest, "copies"), lambda: connection.execute(query).fetchall())
    for one, other, shared, its_rows, rows_of_other, kinds, by_chance in pairs:
        if is_whole := shared == its_rows == rows_of_other:
            is_copy = kinds >= 3 or hashes[one] == hashes[other]
        else:
            is_within = shared == min(its_rows, rows_of_other)
            is_copy = shared >= max(10 * by_chance, 5 if is_within else 10)
        if is_copy:
            found.setdefault(other, Copy(one, other, shared, rows_of_other, is_whole))
    return sorted(found.values())
