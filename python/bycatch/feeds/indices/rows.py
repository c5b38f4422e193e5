"""Copy each index's rows into tables of one shape, whatever its feed calls the columns.

Nothing is left out or added up here: the dbt models hold those rules.
"""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence

import duckdb

from bycatch.database import Connection, insert_rows, literal, scalar
from bycatch.feeds.indices.columns import FeedColumns, IndexProblem
from bycatch.feeds.indices.row_filter import FilterError, filtered_columns, parse_filter
from bycatch.feeds.loaded import LoadedFeed
from bycatch.feeds.schema import FEEDS
from bycatch.settings.indices import AnimalSettings, IndexSettings
from bycatch.sources.headers import header_key

_TABLES = """
    create table raw.indices (index_name varchar, settings json, problem varchar);
    create table raw.index_rows (
        index_name varchar, role varchar, file_number integer, line bigint, passes_filter boolean,
        year integer, month double, source varchar, vessel_id varchar, trip_id varchar,
        latitude double, longitude double, animal_key varchar, catches double[], effort double,
        target_catch double, target_among double[], levels map(varchar, varchar),
        covariates map(varchar, double), species map(varchar, double), row_species varchar
    );
    create table raw.index_animals (
        index_name varchar, file_number integer, line bigint, passes_filter boolean,
        animal_key varchar, length double
    );
"""
_SPECIES_HEADER = re.compile(
    "(species|spec|spp?|svspp|taxon|taxa|common|scientific|sci|latin|itis|aphia)"
    "(common|scientific)?(code|cd|name|id|no|tsn)?"
)


def copy_index_rows(
    connection: Connection, indices: Mapping[str, IndexSettings], loaded: Iterable[LoadedFeed]
) -> None:
    """Fill the three tables. An index whose settings do not fit its feeds gets only a `problem`."""
    connection.execute(_TABLES)
    feeds = {one.feed.name: one for one in loaded if one.feed.is_of_index}
    for name, index in indices.items():
        problem = None
        connection.begin()
        try:
            _copy_index(connection, name, index, feeds)
            connection.commit()
        except IndexProblem as error:
            connection.rollback()
            problem = str(error)
        row = [name, index.model_dump_json(), problem]
        connection.execute("insert into raw.indices values (?, ?, ?)", row)


def _copy_index(
    connection: Connection, name: str, index: IndexSettings, feeds: Mapping[str, LoadedFeed]
) -> None:
    def columns_of(feed: str) -> FeedColumns:
        if any(feed == other.name for other in FEEDS):
            raise IndexProblem(f"{feed} is a feed of the discard estimates. An index needs its own")
        if not feeds[feed].files:
            raise IndexProblem(f"there is no feeds/{feed}.csv")
        return FeedColumns(feeds[feed])

    columns = columns_of(index.feed).dated(index.date)
    values = _own_values(index, columns)
    _insert(connection, "index_rows", name, columns, values, index.where, "where")
    if animals := index.animals:
        columns = columns_of(animals.feed)
        values = {
            "animal_key": columns.key(animals.key),
            "length": columns.number(animals.length, "animals: length"),
        }
        _insert(connection, "index_animals", name, columns, values, animals.where, "animals: where")
        _check_animals(connection, name, index.feed, animals)
    if (composition := index.composition) and composition.observer_feed:
        columns, where = columns_of(composition.observer_feed), composition.observer_where
        columns = columns.dated(columns.first_of(index.date))
        values = {
            "role": "'observer'",
            "year": columns.number("year", "year"),
            "vessel_id": columns.usual("vessel", columns.first_of(index.vessel)),
            "species": _map(composition.species, columns.number, "composition"),
        }
        _insert(connection, "index_rows", name, columns, values, where, "observer_where")


def _own_values(index: IndexSettings, columns: FeedColumns) -> dict[str, str]:
    target = index.target
    factors = [name for name in index.grouping_columns if not (target and name == "target")]
    for name in set(factors) - set(index.factors):
        own = ("binomial_terms", "positive_terms")
        setting = next((key for key in own if name in (getattr(index, key) or [])), "random")
        columns.text(name, setting)  # so that a missing column is blamed on its own setting
    catch = columns.number_or_zero if index.empty_catch == "zero" else columns.number
    # The column by which a filter picks a species out of a feed with a row for each.
    filtered = (name for name, _ in filtered_columns(index.where))
    species = columns.first_of(*(n for n in filtered if _SPECIES_HEADER.fullmatch(header_key(n))))
    values = {
        "role": "'index'",
        "year": columns.number("year", "year"),
        "month": columns.usual_number("month"),
        "source": columns.usual("source", index.source),
        "vessel_id": columns.usual("vessel", index.vessel),
        "latitude": columns.usual_number("latitude", index.latitude),
        "longitude": columns.usual_number("longitude", index.longitude),
        "catches": _list(index.catch, catch, "catch"),
        "effort": columns.number(index.effort, "effort") if index.effort else "1",
        "row_species": columns.usual("species", species),
        "levels": _map(factors, columns.text, "factors"),
        "covariates": _map(index.covariates, columns.number, "covariates"),
    }
    if len({catch(name, "catch") for name in index.catch}) < len(index.catch):
        raise IndexProblem("`catch` has two spellings of one column, which would count twice")
    if index.min_vessel_years and values["vessel_id"] == "null":
        raise IndexProblem("`min_vessel_years` needs a column vessel_id, or one under `vessel`")
    if target:
        among = {catch(name, "target"): name for name in (target.catch, *target.among)}.values()
        values["target_catch"] = catch(target.catch, "target")
        values["target_among"] = _list(among, catch, "target")
        values["trip_id"] = columns.usual("trip", target.trip)
    if index.animals:
        values["animal_key"] = columns.key(index.animals.key)
    if index.composition:
        values["species"] = _map(index.composition.species, catch, "composition")
    return values


def _insert(
    connection: Connection,
    table: str,
    index_name: str,
    columns: FeedColumns,
    values: Mapping[str, str],
    where: str | None,
    setting: str,
) -> None:
    """The feed's good rows, with whether each passes `where`, which becomes the macro `passes`."""
    try:
        row_filter, rows = parse_filter(where), columns.loaded.good_rows
        cells = [columns.typed(name, setting, kind) for name, kind in row_filter.columns]
        connection.execute(f"create or replace temp macro passes{row_filter.macro}")
        if connection.sql(f"select {_passes(cells)} {rows}").types != [duckdb.sqltypes.BOOLEAN]:
            raise IndexProblem(f"`{setting}` must be true or false, as in usable = 'Y'")
        connection.execute(f"""
            insert into raw.{table}
                (index_name, file_number, line, passes_filter, {", ".join(values)})
            select {literal(index_name)}, file_number, line, {_passes(cells)},
                {", ".join(values.values())}
            {rows}""")
        for name in dict.fromkeys(name for name, _ in row_filter.columns):
            cell, kind = columns.find(name, setting)
            if row_filter.words and kind in ("text", "serial"):
                query = _misspelt(cell, cells, row_filter.words, rows)
                for value, count in connection.execute(query).fetchall():
                    detail = (
                        f"{index_name}: `{setting}` has another spelling of {name} '{value}', "
                        f"and so does not match it ({count:,} in all)"
                    )
                    insert_rows(connection, "raw.notes", [("index_values_doubtful", detail)])
    except FilterError as error:
        raise IndexProblem(f"`{setting}` {error}") from None
    except (duckdb.ProgrammingError, duckdb.DataError) as error:
        cause = str(error).splitlines()[0].partition("Error: ")[2]
        raise IndexProblem(f"`{setting}` cannot be evaluated: {cause}") from None


def _passes(cells: Iterable[str]) -> str:
    return f"passes({', '.join(cells)})"


def _misspelt(cell: str, cells: Sequence[str], words: Sequence[str], rows: str) -> str:
    """SQL for a column's values that only spelling decides: under usable = 'Y', 'y' and 'Y.'."""
    listed, fold = f"[{', '.join(map(literal, words))}]", "lower(rtrim({}, '.'))".format
    like = f"list_position([{', '.join(fold(literal(word)) for word in words)}], {fold(cell)})"
    respelt = (f"{listed}[{like}]" if other == cell else other for other in cells)
    return f"""
        select {cell}, count(*) {rows} and {cell} not in {listed} and {like} > 0
            and {_passes(cells)} <> {_passes(respelt)}
        group by all order by all"""


def _check_animals(connection: Connection, name: str, feed: str, animals: AnimalSettings) -> None:
    rows = f"from raw.index_rows where index_name = {literal(name)}"
    shared_keys = f"select animal_key {rows} group by all having count(*) > 1"
    if key := scalar(connection, f"select min(animal_key) from ({shared_keys})"):
        raise IndexProblem(
            f"`animals: key` must pick out one row of {feed}, "
            f"but several have {' / '.join(animals.key)} {key}"
        )
    fractions = f"select count(*) {rows} and list_sum(catches) % 1 <> 0"
    if animals.min_length and scalar(connection, fractions):
        raise IndexProblem("`min_length` subtracts animals, so the catch must be in numbers")


def _list(names: Iterable[str], sql: Callable[[str, str], str], setting: str) -> str:
    return f"[{', '.join(sql(name, setting) for name in names)}]"


def _map(names: Iterable[str], sql: Callable[[str, str], str], setting: str) -> str:
    return f"map {{{', '.join(f'{literal(name)}: {sql(name, setting)}' for name in names)}}}"
