"""Work that may never end runs in a thread, so that a limit or Ctrl-C always ends the wait."""

import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from contextlib import suppress
from typing import Generic, TypeVar

T = TypeVar("T")
_POLL = 0.1  # on Windows, Ctrl-C does not end a wait
_GRACE = 2.0


class OverdueError(Exception):
    pass


def overdue(seconds: float) -> str:
    return (
        f"the query did not end within {seconds:g} second{'s' * (seconds != 1)}, which is "
        "query_timeout in bycatch.yml."
    )


class Watched(Generic[T]):
    """`cancel` asks the work to stop. Work that will not is left behind, still `is_running`."""

    def __init__(self, work: Callable[[], T], cancel: Callable[[], object]) -> None:
        self._work, self._cancel, self._outcome = work, cancel, Future[T]()

    @property
    def is_running(self) -> bool:
        return self._outcome.running()

    def result(self, seconds: float, check: Callable[[], None] = lambda: None) -> T:
        """Do the work. `check` is called meanwhile, and may raise an error that stops it."""
        end = time.monotonic() + seconds
        try:
            threading.Thread(target=self._run, daemon=True).start()
            while not wait([self._outcome], min(_POLL, seconds)).done:
                check()
                if time.monotonic() > end:
                    raise OverdueError
        except BaseException:
            if not self._outcome.cancel():
                threading.Thread(target=self._stop, daemon=True).start()
                wait([self._outcome], _GRACE)
            raise
        return self._outcome.result()

    def _run(self) -> None:
        if self._outcome.set_running_or_notify_cancel():
            try:
                self._outcome.set_result(self._work())
            except BaseException as error:
                self._outcome.set_exception(error)

    def _stop(self) -> None:
        """Again and again, since a request that falls between two statements is lost."""
        while not self._outcome.done():
            with suppress(Exception):
                self._cancel()
            wait([self._outcome], _POLL)
