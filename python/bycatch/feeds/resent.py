"""Trips, or other keys, that a later file of a feed sends again."""

from bycatch.database import Connection, identifier
from bycatch.feeds.schema import Feed


def without_replaced(connection: Connection, feed: Feed, rows: str, replaces: bool) -> str:
    """SQL for those of `rows` whose key is in no later file, or for all unless `replaces`.

    The view raw.<feed>_resent has every version of the keys in question, for the models to judge.
    """
    resent = identifier("raw", f"{feed.table}_resent")
    if not replaces:
        none = f"select *, file_number as last_file_number from ({rows}) limit 0"
        connection.execute(f"create table {resent} as {none}")
        return rows
    replaced = identifier("raw", f"{feed.table}_replaced")
    key = ", ".join(map(identifier, feed.key))
    connection.execute(f"""
        create table {replaced} as
        select {key}, max(file_number) as last_file_number from ({rows})
        group by all having min(file_number) < max(file_number);
        create view {resent} as from ({rows}) join {replaced} using ({key})""")
    return f"""
        select * exclude (last_file_number) from ({rows}) left join {replaced} using ({key})
        where last_file_number is null or file_number = last_file_number"""
