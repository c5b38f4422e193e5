"""Trips, or other keys, that a later file of a feed sends again."""

from pathlib import Path

from bycatch.database import Connection, identifier, insert_rows
from bycatch.feeds.file_order import out_of_order
from bycatch.feeds.loaded import LoadedFeed
from bycatch.sources.cache import Cache
from bycatch.sources.cells import write_parquet
from bycatch.sources.formats.parquet import read_parquet


def without_replaced(
    connection: Connection, loaded: LoadedFeed, rows: str, folder: Path, cache: Cache
) -> tuple[str, dict[int, int]]:
    """SQL for those of `rows` whose key is in no later file, and the rows that each file lost.

    raw.<feed>_resent has every version of the keys in question, for the models to judge.
    """
    feed, names = loaded.feed, [table.name for table in loaded.tables.values()]
    insert_rows(connection, "raw.files_out_of_order", out_of_order(names))
    path = folder / f"{feed.table}.replaced.parquet"
    key = ", ".join(map(identifier, feed.key))
    resent = identifier("raw", f"{feed.table}_resent")
    versions = f"({rows}) join {read_parquet(path)} using ({key})"

    def find() -> list[tuple[int, int]]:
        # Hashes group much faster than text, and leave few keys to be grouped as they are.
        is_resent = "group by all having min(file_number) < max(file_number)"
        replaced = f"""
            select {key}, max(file_number) as last_file_number from ({rows})
            where hash({key}) in (select hash({key}) from ({rows}) {is_resent}) {is_resent}"""
        write_parquet(connection, replaced, path)
        lost = f"""
            select file_number, count(*) from {versions}
            where file_number < last_file_number group by all"""
        return connection.execute(lost).fetchall()

    may_replace = len(names) > 1 and feed.options.files != "add"
    if may_replace and (lost := cache.file(loaded.digest, path, find)[1]):
        connection.execute(f"create view {resent} as from {versions}")
        current = f"""
            select * exclude (last_file_number) from ({rows})
            left join {read_parquet(path)} using ({key})
            where last_file_number is null or file_number = last_file_number"""
        return current, dict(lost)
    none = f"select *, file_number as last_file_number from ({rows}) limit 0"
    connection.execute(f"create table {resent} as {none}")
    return rows, {}
