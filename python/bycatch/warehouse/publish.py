"""Copy the published warehouse to start a build, and put the finished build in its place."""

import os
import shutil
import time
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import UTC, datetime
from pathlib import Path

import duckdb

from bycatch.database import connect, is_locked, read_afresh
from bycatch.errors import BycatchError
from bycatch.sources.cache import link_or_copy
from bycatch.workspace import Workspace, file_state

# Windows replaces no open file, and a virus scanner or a short query may have one for a moment.
_PAUSES = (0.1, 0.4, 1.5, 3) if os.name == "nt" else ()


def log_of(database: Path) -> Path:
    """DuckDB's write-ahead log, which it replays into whatever file has this name."""
    return database.with_name(database.name + ".wal")


def state_of(database: Path) -> list[str | None]:
    """Changes whenever anything writes to it."""
    return [file_state(path) if path.exists() else None for path in (database, log_of(database))]


def move(source: Path, target: Path) -> None:
    state = state_of(target)
    for pause in _PAUSES:
        try:
            source.replace(target)
            return
        except PermissionError:
            time.sleep(pause)
            if state_of(target) != state:  # whoever had it open has written to it
                raise
    source.replace(target)


@dataclass
class Publisher:
    workspace: Workspace
    build: Path
    warnings: list[str] = field(default_factory=list)

    def start_build(self) -> None:
        """Make the build a copy of the published warehouse, if there is one."""
        published = self.workspace.warehouse
        self._copied_state = state_of(published)
        self._log_is_stray = log_of(published).exists()
        if not published.exists():
            return
        try:
            shutil.copyfile(published, self.build)
        except PermissionError:
            if not _is_open_for_writing(published):
                raise
            raise BycatchError(
                f"Another program has {published} open for writing. Close it, refresh again, and "
                "connect read-only from now on."
            ) from None
        if self._log_is_stray:
            # It may hold tables that a user committed before their program crashed.
            shutil.copyfile(log_of(published), log_of(self.build))
            with suppress(duckdb.Error), connect(self.build) as connection:
                connection.execute("checkpoint")
                self._log_is_stray = False
            if self._log_is_stray:
                log_of(self.build).unlink(missing_ok=True)
                shutil.copyfile(published, self.build)
        try:
            connect(self.build).close()
        except duckdb.Error as error:
            raise BycatchError(
                f"{published} is damaged or is not a warehouse ({str(error).splitlines()[0]}). "
                f"Put {self.workspace.previous_warehouse.name} in its place, or move it away to "
                "start a new history."
            ) from None

    def publish(self) -> None:
        """Replace the published file in one step, and keep the old one as the previous."""
        published, previous = self.workspace.warehouse, self.workspace.previous_warehouse
        with self.build.open("r+b") as file:
            os.fsync(file.fileno())
        self._check_nothing_would_be_lost()
        kept = self.build.with_name("previous")
        if published.exists():
            shutil.copymode(published, self.build)
            link_or_copy(published, kept)
        log = self._set_log_aside()
        try:
            move(self.build, published)
        except OSError as error:
            if log:
                log.replace(log_of(published))
            raise self._keep_build(f"the system refused to replace it ({error.strerror})") from None
        self.workspace.unpublished_warehouse.unlink(missing_ok=True)
        if kept.exists():
            self._keep_previous(kept, previous, None if self._log_is_stray else log)

    def _check_nothing_would_be_lost(self) -> None:
        published = self.workspace.warehouse
        if state_of(published) != self._copied_state:
            raise self._keep_build("someone wrote to it during the refresh")
        if published.exists() and _is_open_for_writing(published):
            if log_of(published).exists():
                raise self._keep_build("another program is writing to it")
            self.warnings.append(
                "Another program has the old warehouse open for writing. Close it without writing "
                "more, and connect read-only from now on."
            )

    def _set_log_aside(self) -> Path | None:
        log = log_of(self.workspace.warehouse)
        if not log.exists():
            return None
        aside = log.replace(log.with_name(f"{log.name}.{datetime.now(UTC):%Y%m%dT%H%M%S}.stale"))
        if self._log_is_stray:
            self.warnings.append(f"{log.name} fits no warehouse here. It is now {aside.name}.")
        return aside

    def _keep_previous(self, kept: Path, previous: Path, log: Path | None) -> None:
        try:
            log_of(previous).unlink(missing_ok=True)
            kept.replace(previous)
            if log:
                log.replace(log_of(previous))
        except OSError as error:
            self.warnings.append(f"Could not update {previous.name}: {error.strerror}.")

    def _keep_build(self, cause: str) -> BycatchError:
        kept = self.build.replace(self.workspace.unpublished_warehouse)
        return BycatchError(
            f"{self.workspace.warehouse.name} was not replaced: {cause}. The finished build is "
            f"kept as {kept}. Close the programs that have the warehouse open, and refresh again."
        )


def _is_open_for_writing(database: Path) -> bool:
    try:
        read_afresh(database).close()
    except duckdb.Error as error:
        return is_locked(error)
    return False
