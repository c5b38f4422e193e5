"""A query in a database, through SQLAlchemy, to a Parquet file that is then read like any other."""

import hashlib
import os
import re
from collections.abc import Generator, Iterator, Sequence
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING
from urllib.parse import unquote, unquote_plus

from bycatch.errors import FeedError
from bycatch.settings.sources import DatabaseSettings
from bycatch.sources.formats.batches import as_batches, write_batches
from bycatch.sources.formats.typed import as_text
from bycatch.sources.headers import column_names

if TYPE_CHECKING:
    from sqlalchemy import Engine

_BATCH = 5_000
_SECONDS_TO_CONNECT = 30


def fetch(name: str, settings: DatabaseSettings, path: Path) -> str:
    """Write the query's rows to `path`, and return a hash that does not depend on their order."""
    total = 0

    def hashed(result: Iterator[Sequence[object]]) -> Iterator[list[str]]:
        nonlocal total
        for row in result:
            cells = list(map(_as_text, row))
            total += int.from_bytes(hashlib.sha256(ascii(cells).encode()).digest())
            yield cells

    with closing(_rows(name, settings)) as result:
        names = list(column_names(list(map(str, next(result)))))
        rows = write_batches(as_batches(hashed(result), names, _BATCH), names, path)
    if not rows:
        cause = "the query gave no rows. If the table was being loaded, try again later."
        raise FeedError(name, cause)
    return hashlib.sha256(f"{names} {rows} {total}".encode()).hexdigest()


def _as_text(value: object) -> str:
    if type(value) is str:
        return value
    return bytes(value).hex() if isinstance(value, bytes | memoryview) else as_text(value, True)


def _rows(name: str, settings: DatabaseSettings) -> Generator[Sequence[object], None, None]:
    """The column names, then each row. Nothing is committed."""
    address = os.environ.get(settings.url_env, "").strip()
    if not address:
        cause = f"the environment variable {settings.url_env}, for its address, is not set."
        raise FeedError(name, cause)
    engine, rows, failure = _engine(name, settings.url_env, address), 0, None
    stage = f"cannot connect to the database in {settings.url_env}"
    try:
        with engine.connect() as connection:
            stage = "the query failed"
            if engine.name == "sqlite":  # whose driver would commit a `drop` by itself
                connection.exec_driver_sql("pragma query_only = on")
            options = {"yield_per": _BATCH, "no_parameters": True, "postgresql_readonly": True}
            query = settings.query.strip().removesuffix(";")
            result = connection.execution_options(**options).exec_driver_sql(query)
            yield list(result.keys())
            for batch in result.partitions(_BATCH):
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
        raise FeedError(name, failure)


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
        url = sqlalchemy.make_url(address)
        kind, options = url.get_backend_name(), dict(url.query)
        if kind == "postgresql" and "connect_timeout" not in options:
            url = url.update_query_dict({"connect_timeout": str(_SECONDS_TO_CONNECT)})
        if kind == "sqlite" and "uri" not in options and not Path(url.database or "").is_file():
            cause = f"the SQLite file in {variable} does not exist."
        elif kind == "sqlite" or "@" not in f"{url.host}{url.database}":
            return sqlalchemy.create_engine(url, poolclass=sqlalchemy.NullPool)
    except ImportError as error:
        cause = f"the driver for {variable} is missing: run `pip install {error.name}`."
    except sqlalchemy.exc.NoSuchModuleError:
        cause = f"SQLAlchemy knows no database of the kind that {variable} starts with."
    except (sqlalchemy.exc.ArgumentError, ValueError, TypeError):
        pass  # their words may quote the address
    raise FeedError(name, cause)


def _without_password(error: Exception, address: str) -> str:
    """The driver's words, in which it may have repeated what it was given."""
    secrets = re.findall(r"://[^:/]*:(.+)@", address)
    for text in (address, unquote_plus(address)):
        secrets += re.findall(r"(?i)(?:password|passwd|pwd|token|secret)=(\{.*?\}|[^&;]+)", text)
    message = str(getattr(error, "orig", None) or error).replace(address, "its address")
    for secret in sorted({*secrets, *map(unquote, secrets)}, key=len, reverse=True):
        message = message.replace(secret.strip("{}") or secret, "***")
    return " ".join(message.partition("\nLINE ")[0].split())[:400].rstrip(".") + "."
