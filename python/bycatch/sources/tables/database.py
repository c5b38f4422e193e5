"""A query in a database, through SQLAlchemy, to a Parquet file that is then read like any other."""

import hashlib
import os
import re
from collections.abc import Generator, Iterator, Sequence
from contextlib import closing, suppress
from datetime import UTC, datetime
from pathlib import Path
from types import NoneType
from typing import TYPE_CHECKING, Any, NamedTuple
from urllib.parse import unquote, unquote_plus

from bycatch.database import literal
from bycatch.errors import FeedError
from bycatch.settings.sources import DatabaseSettings
from bycatch.sources.formats.batches import as_batches, write_batches
from bycatch.sources.formats.typed import OWN_TYPES, as_text
from bycatch.sources.headers import column_names
from bycatch.sources.tables.deadline import OverdueError, Watched, overdue

if TYPE_CHECKING:
    from sqlalchemy import Connection, Engine

_BATCH = 5_000
_SECONDS_TO_CONNECT = 30
# What to install, where that is not the name that Python imports.
_PACKAGES = {
    "MySQLdb": "mysqlclient",
    "mysql": "mysql-connector-python",
    "psycopg": '"psycopg[binary]"',
    "psycopg2": "psycopg2-binary",
    "cx_Oracle": "cx-Oracle",
}


class Fetched(NamedTuple):
    digest: str  # of the rows, in any order
    own_types: dict[str, str]  # of the columns that are boolean or interval
    headers: dict[str, str]  # the name of each column, by the database's own


def fetch(
    name: str,
    settings: DatabaseSettings,
    path: Path,
    seconds: float = 600,
    time_zone: str | None = None,
) -> Fetched:
    """Write the query's rows to `path`, within so many seconds."""
    session = _Session(name, settings, seconds, time_zone or "UTC")
    try:
        return Watched(lambda: _write(session, path), session.cancel).result(seconds)
    except OverdueError:
        if session.driver is not None:
            cause = f"{overdue(seconds)} A table may be locked, or the server may be silent."
        else:
            cause = (
                f"the database in {settings.url_env} did not answer within query_timeout "
                f"({seconds:g} s)."
            )
        raise FeedError(name, f"{cause} Try again later, or raise the limit.") from None


def _write(session: "_Session", path: Path) -> Fetched:
    total, kinds = 0, set[tuple[str, type]]()

    def hashed(result: Iterator[Sequence[object]]) -> Iterator[list[str]]:
        nonlocal total
        for row in result:
            cells = list(map(_as_text, row))
            total += int.from_bytes(hashlib.sha256(ascii(cells).encode()).digest())
            kinds.update(zip(names, map(type, row), strict=True))
            yield cells

    with closing(session.rows()) as result:
        headers = list(map(str, next(result)))
        names = list(column_names(headers))
        rows = write_batches(as_batches(hashed(result), names, _BATCH), names, path)
    if not rows:
        cause = "the query gave no rows. If the table was being loaded, try again later."
        raise FeedError(session.name, cause)
    seen = {n: [kind for of, kind in kinds if of == n and kind is not NoneType] for n in names}
    own = {n: OWN_TYPES[of[0]] for n, of in seen.items() if len(of) == 1 and of[0] in OWN_TYPES}
    digest = hashlib.sha256(f"{headers} {own} {rows} {total}".encode()).hexdigest()
    return Fetched(digest, own, dict(zip(headers[::-1], names[::-1], strict=True)))


def _as_text(value: object) -> str:
    if type(value) is str:
        return value
    if isinstance(value, datetime) and value.tzinfo:
        with suppress(OverflowError):
            value = value.astimezone(UTC)
    return bytes(value).hex() if isinstance(value, bytes | memoryview) else as_text(value, True)


class _Session:
    """One connection, for one query. Nothing is committed."""

    def __init__(self, name: str, settings: DatabaseSettings, seconds: float, zone: str) -> None:
        self.name, self._settings, self._seconds, self._zone = name, settings, seconds, zone
        self.driver: Any = None  # its own connection, once that is made
        self._is_cancelled = False

    def cancel(self) -> None:
        """From another thread. psycopg's plain `cancel` would wait for a silent server."""
        self._is_cancelled = True
        for method in ("cancel_safe", "interrupt", "cancel"):
            if hasattr(self.driver, method):
                getattr(self.driver, method)()
                return

    def rows(self) -> Generator[Sequence[object], None, None]:
        """The column names, then each row."""
        variable = self._settings.url_env
        address = os.environ.get(variable, "").strip()
        if not address:
            cause = f"the environment variable {variable}, for its address, is not set."
            raise FeedError(self.name, cause)
        engine, rows, failure = _engine(self.name, variable, address), 0, None
        stage = f"cannot connect to the database in {variable}"
        options = {"no_parameters": True, "postgresql_readonly": True}
        try:
            with engine.connect().execution_options(**options) as connection:
                self.driver, stage = connection.connection.driver_connection, "the query failed"
                self._prepare(connection)
                query = self._settings.query.strip().removesuffix(";")
                result = connection.execution_options(yield_per=_BATCH).exec_driver_sql(query)
                yield list(result.keys())
                for batch in result.partitions(_BATCH):
                    if self._is_cancelled:
                        raise OverdueError
                    yield from batch
                    rows += len(batch)
        except Exception as error:  # drivers raise their own kinds
            if getattr(error, "connection_invalidated", False):
                stage = "the connection was lost"
            after = f" after {rows:,} rows" if rows else ""
            failure = f"{stage}{after}: {_without_password(error, address)}"
        finally:
            engine.dispose()
        if failure:  # raised out here, so that no traceback has the driver's own error
            raise FeedError(self.name, failure)

    def _prepare(self, connection: "Connection") -> None:
        if connection.dialect.name == "sqlite":  # whose driver would commit a `drop` by itself
            connection.exec_driver_sql("pragma query_only = on")
        if connection.dialect.name == "postgresql":
            # The server gives up too, a little later, in case this process is killed meanwhile.
            limit = round(1000 * (self._seconds + 5))
            for setting in (f"time zone {literal(self._zone)}", "datestyle = 'ISO'"):
                connection.exec_driver_sql(f"set local {setting}")
            connection.exec_driver_sql(
                f"select set_config('statement_timeout', '{limit}', true) "
                "where current_setting('statement_timeout') = '0'"
            )
        if connection.dialect.driver == "psycopg":
            from psycopg.types.string import TextLoader

            # Python has no date for infinity, and would refuse the whole batch.
            for kind in ("date", "time", "timestamp", "timestamptz"):
                self.driver.adapters.register_loader(kind, TextLoader)


def _engine(name: str, variable: str, address: str) -> "Engine":
    try:
        import sqlalchemy
    except ImportError:
        cause = "databases need the `db` extra: run `pip install sqlalchemy`, and a driver."
        raise FeedError(name, cause) from None
    cause = (
        f"{variable} does not hold an address such as postgresql://USER:PASSWORD@HOST/DATABASE. "
        "In a password, write @ as %40 and % as %25."
    )
    try:
        url = sqlalchemy.make_url(re.sub("^postgres(?=[+:])", "postgresql", address))
        kind, options = url.get_backend_name(), dict(url.query)
        if kind == "postgresql" and "connect_timeout" not in options:
            url = url.update_query_dict({"connect_timeout": str(_SECONDS_TO_CONNECT)})
        if kind == "sqlite" and "uri" not in options and not Path(url.database or "").is_file():
            cause = f"the SQLite file in {variable} does not exist."
        elif kind == "sqlite" or "@" not in f"{url.host}{url.database}":
            return sqlalchemy.create_engine(url, poolclass=sqlalchemy.NullPool)
    except ImportError as error:
        cause = f"the driver for {variable} {_missing_driver(error)}"
    except sqlalchemy.exc.NoSuchModuleError:
        cause = f"SQLAlchemy knows no database of the kind that {variable} starts with."
    except (sqlalchemy.exc.ArgumentError, ValueError, TypeError):
        pass  # their words may quote the address
    raise FeedError(name, cause)


def _missing_driver(error: ImportError) -> str:
    if isinstance(error, ModuleNotFoundError) and error.name:
        module = error.name.partition(".")[0]
        return f"is missing: run `pip install {_PACKAGES.get(module, module)}`."
    said = str(error).partition("\n")[0].rstrip(".")
    remedy = "Install the system's library that it needs"
    if "odbc" in f"{error.name} {said}".lower():
        remedy = "Install the system's ODBC library (unixODBC), and the database's ODBC driver"
    elif "pq wrapper" in said:
        remedy = f"Run `pip install {_PACKAGES['psycopg']}`"
    return f"is installed, but cannot be loaded ({said}). {remedy}."


def _without_password(error: Exception, address: str) -> str:
    """The driver's words, in which it may have repeated what it was given."""
    secrets = re.findall(r"://[^:/]*:(.+)@", address)
    for text in (address, unquote_plus(address)):
        secrets += re.findall(r"(?i)(?:password|passwd|pwd|token|secret)=(\{.*?\}|[^&;]+)", text)
    message = str(getattr(error, "orig", None) or error).replace(address, "its address")
    for secret in sorted({*secrets, *map(unquote, secrets)}, key=len, reverse=True):
        message = message.replace(secret.strip("{}") or secret, "***")
    return " ".join(message.partition("\nLINE ")[0].split())[:400].rstrip(".") + "."
