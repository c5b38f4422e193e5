"""Copy each index's rows into tables of one shape, whatever its feed calls the columns.

Nothing is left out or added up here: the dbt models hold those rules.
"""

import re
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress

import duckdb

from bycatch.database import Connection, insert_rows, literal, scalar
from bycatch.feeds.indices.columns import FeedColumns, IndexProblem, LoadedFeed
from bycatch.feeds.indices.row_filter import FilterError, parse_filter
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


def gather_index_rows(
    connection: Connection, indices: Mapping[str, IndexSettings], feeds: Mapping[str, LoadedFeed]
) -> None:
    """Fill the three tables. An index whose settings do not fit its feeds gets only a `problem`."""
    connection.execute(_TABLES)
    for name, index in indices.items():
        problem = None
        connection.begin()
        try:
            _Gatherer(connection, name, index, feeds).gather()
            connection.commit()
        except IndexProblem as error:
            connection.rollback()
            problem = str(error)
        row = [name, index.model_dump_json(), problem]
        connection.execute("insert into raw.indices values (?, ?, ?)", row)


class _Gatherer:
    def __init__(
        self,
        connection: Connection,
        name: str,
        index: IndexSettings,
        feeds: Mapping[str, LoadedFeed],
    ) -> None:
        self.connection, self.name, self.index, self.feeds = connection, name, index, feeds

    def gather(self) -> None:
        index = self.index
        columns = FeedColumns(self._feed(index.feed), index.date)
        self._insert("index_rows", columns, index.where, "where", self._own_values(columns))
        if animals := index.animals:
            columns = FeedColumns(self._feed(animals.feed))
            values = {
                "animal_key": columns.key(animals.key),
                "length": columns.number(animals.length, "animals: length"),
            }
            self._insert("index_animals", columns, animals.where, "animals: where", values)
            self._check_animals(animals)
        if (composition := index.composition) and composition.observer_feed:
            feed = self._feed(composition.observer_feed)
            columns = FeedColumns(feed)
            if index.date and columns.has(index.date):
                columns = FeedColumns(feed, index.date)
            vessel = index.vessel if index.vessel and columns.has(index.vessel) else None
            values = {
                "role": "'observer'",
                "year": columns.number("year", "year"),
                "vessel_id": columns.usual("vessel", vessel),
                "species": _map(composition.species, columns.number, "composition"),
            }
            self._insert(
                "index_rows", columns, composition.observer_where, "observer_where", values
            )

    def _feed(self, name: str) -> LoadedFeed:
        if any(feed.name == name for feed in FEEDS):
            raise IndexProblem(f"{name} is a feed of the discard estimates. An index needs its own")
        if not self.feeds[name].tables:
            raise IndexProblem(f"there is no feeds/{name}.csv")
        return self.feeds[name]

    def _own_values(self, columns: FeedColumns) -> dict[str, str]:
        index, target = self.index, self.index.target
        factors = [name for name in index.grouping_columns if not (target and name == "target")]
        for name in set(factors) - set(index.factors):
            own = ("binomial_terms", "positive_terms")
            setting = next((key for key in own if name in (getattr(index, key) or [])), "random")
            columns.text(name, setting)  # so that a missing column is blamed on its own setting
        catch = columns.number_or_zero if index.empty_catch == "zero" else columns.number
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
            "row_species": columns.usual("species", _species_in(index.where, columns)),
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
        self,
        table: str,
        columns: FeedColumns,
        where: str | None,
        setting: str,
        values: dict[str, str],
    ) -> None:
        try:
            row_filter = parse_filter(where)
            rows = columns.rows(row_filter, setting)
            if self.connection.sql(rows).types[-1] != duckdb.sqltypes.BOOLEAN:
                raise IndexProblem(f"`{setting}` must be true or false, as in usable = 'Y'")
            self.connection.execute(f"""
                insert into raw.{table}
                    (index_name, file_number, line, passes_filter, {", ".join(values)})
                select
                    {literal(self.name)}, file_number, line, "passes filter",
                    {", ".join(values.values())}
                from ({rows})""")
            for name, query in columns.near_misses(row_filter, setting):
                for value, count in sorted(self.connection.execute(query).fetchall()):
                    detail = (
                        f"{self.name}: `{setting}` has another spelling of {name} '{value}', "
                        f"and so does not match it ({count:,} in all)"
                    )
                    insert_rows(self.connection, "raw.notes", [("index_values_doubtful", detail)])
        except FilterError as error:
            raise IndexProblem(f"`{setting}` {error}") from None
        except (duckdb.ProgrammingError, duckdb.DataError) as error:
            cause = str(error).splitlines()[0].partition("Error: ")[2]
            raise IndexProblem(f"`{setting}` cannot be evaluated: {cause}") from None

    def _check_animals(self, animals: AnimalSettings) -> None:
        shared_key = """
            select min(animal_key) from (
                select animal_key from raw.index_rows where index_name = ?
                group by all having count(*) > 1
            )"""
        if key := scalar(self.connection, shared_key, [self.name]):
            raise IndexProblem(
                f"`animals: key` must pick out one row of {self.index.feed}, "
                f"but several have {' / '.join(animals.key)} {key}"
            )
        fractions = """
            select count(*) from raw.index_rows
            where index_name = ? and list_sum(catches) % 1 <> 0"""
        if animals.min_length and scalar(self.connection, fractions, [self.name]):
            raise IndexProblem("`min_length` subtracts animals, so the catch must be in numbers")


def _species_in(where: str | None, columns: FeedColumns) -> str | None:
    """The column by which a filter picks a species out of a feed with a row for each."""
    with suppress(FilterError):  # reported when the rows are inserted
        for name, _ in parse_filter(where).columns:
            if _SPECIES_HEADER.fullmatch(header_key(name)) and columns.has(name):
                return name
    return None


def _list(names: Iterable[str], sql: Callable[[str, str], str], setting: str) -> str:
    return f"[{', '.join(sql(name, setting) for name in names)}]"


def _map(names: Iterable[str], sql: Callable[[str, str], str], setting: str) -> str:
    return f"map {{{', '.join(f'{literal(name)}: {sql(name, setting)}' for name in names)}}}"
