"""Trips that a later file of a feed sends again."""

from collections.abc import Iterator

from bycatch.database import identifier
from bycatch.feeds.cells import FeedCells
from bycatch.feeds.notes import Note


def without_replaced(cells: FeedCells, rows: str) -> tuple[str, list[Note]]:
    """SQL for those of `rows` whose key is in no later file, and notes on doubtful cases."""
    replaced = identifier("raw", f"{cells.feed.table}_replaced")
    key = ", ".join(map(identifier, cells.feed.key))
    cells.connection.execute(f"""
        create table {replaced} as
        select {key}, max(file_number) as last_file_number from ({rows})
        group by all having min(file_number) < max(file_number)""")
    current = f"""
        select * exclude (last_file_number) from ({rows}) left join {replaced} using ({key})
        where last_file_number is null or file_number = last_file_number"""
    return current, list(_doubts(cells, rows, replaced)) if cells.feed.parts else []


def _doubts(cells: FeedCells, rows: str, replaced: str) -> Iterator[Note]:
    lost = f"""
        select trip_id, {cells.feed.parts} as part, max(file_number), last_file_number
        from ({rows}) join {replaced} using (trip_id)
        group by all having part is not null and max(file_number) < last_file_number
        order by all"""
    for trip, part, earlier, later in cells.connection.execute(lost).fetchall():
        detail = (
            f"{cells.tables[later].name} replaces trip {trip}, "
            f"but lacks the {part} in {cells.tables[earlier].name}."
        )
        yield Note("trips_partly_resent", detail)

    decimals = f"select distinct trip_id[:-3] from ({rows}) where ends_with(trip_id, '.0')"
    twins = f"select distinct trip_id from ({rows}) where trip_id in ({decimals}) order by all"
    for (trip,) in cells.connection.execute(twins).fetchall():
        yield Note("trips_written_two_ways", f"{trip} and {trip}.0 in {cells.feed.name}.")
