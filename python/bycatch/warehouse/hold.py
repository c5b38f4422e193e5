"""Hold a refresh whose feeds shrank beside the published warehouse.

A cut-off extract is a valid file, and gives a plausible total. Only the last refresh can show it.
"""

import json
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from bycatch.database import Connection, insert_rows, records, scalar
from bycatch.errors import HeldError
from bycatch.feeds.inputs import Inputs
from bycatch.warehouse import history
from bycatch.warehouse.evaluator import Evaluator, Ref
from bycatch.warehouse.project import built_relation

Loss = dict[str, Any]  # measure, feed, fishery, year, before, now and detail
Sizes = dict[tuple[str, str, int | None], float]  # by measure, feed or fishery, and year

_ROWS = "rows"
_MAX_YEAR_LOSS = 0.25
_ALL_OF_IT = 1 - 1e-9
_LOSSES_SHOWN = 20
_CUTOFFS = ("max_sets", "max_hooks_per_set", "max_effort")

# Each measure's model, its query, and the share of a year that may go.
_YEARLY = {
    "logbook effort": (
        "logbook_summary",
        "select fishery, year, sum(effort) from {} where exclusion_reason is null group by all",
        _MAX_YEAR_LOSS,
    ),
    "observed sets": (
        "observed_sets",
        "select fishery, year, count(*) from {} where exclusion_reason is null group by all",
        _MAX_YEAR_LOSS,
    ),
    "effort": ("fishing_effort", "select distinct fishery, year, 1 from {}", _ALL_OF_IT),
    "reported discards": (
        "stg_reported_discards",
        "select distinct fishery, year, 1 from {} where fault is null",
        _ALL_OF_IT,
    ),
}


@dataclass(frozen=True)
class Baseline:
    """What the published warehouse had. Without one, or with holding off, there is nothing."""

    max_feed_loss: float = 1
    files: frozenset[tuple[str, str]] = frozenset()
    sizes: Sizes | None = None
    rules: object = None  # the setting `fisheries`
    cutoffs: Iterable[tuple[Any, ...]] = ()

    @classmethod
    def read(cls, published: Connection, inputs: Inputs) -> "Baseline":
        if inputs.settings.max_feed_loss == 1:
            return cls()
        ref = built_relation
        try:
            files = records(published, f"from {ref('feed_files')}")
            sizes = _feed_sizes(published, ref)
            last = "select arg_max(settings, refresh_id) from history.refreshes"
            rules = json.loads(scalar(published, last))["fisheries"]
        except history.NOT_AS_BUILT:
            return cls()
        cutoffs = []
        with suppress(*history.NOT_AS_BUILT):
            # An older warehouse lacks the later kinds of cut-off.
            cutoffs = [
                tuple(map(row.get, ("fishery", *_CUTOFFS)))
                for row in records(published, f"from {ref('outlier_cutoffs')}")
            ]
            sizes |= _yearly_sizes(published, ref)
        # The feed of an index that has left the settings is not lost.
        wanted = inputs.table_names
        return cls(
            inputs.settings.max_feed_loss,
            frozenset((file["file"], file["sha256"]) for file in files if file["feed"] in wanted),
            {key: size for key, size in sizes.items() if key[0] != _ROWS or key[1] in wanted},
            rules,
            cutoffs,
        )

    def lost_rows(self, connection: Connection, ref: Ref) -> list[Loss]:
        """The feeds that have lost more than `max_feed_loss` of their rows."""
        if not self._has_other_files(connection, ref):
            return []
        return list(self._losses(_feed_sizes(connection, ref), {_ROWS: self.max_feed_loss}))

    def lost_years(self, connection: Connection, ref: Ref) -> list[Loss]:
        """The years that a fishery has lost, or lost much of, through a change in the files."""
        if not self._has_other_files(connection, ref):
            return []
        limits = {measure: limit for measure, (_, _, limit) in _YEARLY.items()}
        losses = list(self._losses(_yearly_sizes(connection, ref), limits))
        if not losses:
            return []
        confirmed = set(map(_key, self._losses(self._under_published_rules(connection), limits)))
        # A year that went with its logbook needs no second line.
        repeats = {("effort", *key[1:]) for key in confirmed if key[0] == "logbook effort"}
        return [loss for loss in losses if _key(loss) in confirmed - repeats]

    def slow_losses(self, connection: Connection) -> Iterator[str]:
        """Warnings on feeds that shrank again, and have lost in steps what would hold in one."""
        now = _feed_sizes(connection, built_relation)
        for feed, refresh_id, most in history.largest_feed_sizes(connection):
            key = (_ROWS, feed, None)
            rows, before = now.get(key, 0), (self.sizes or {}).get(key, 0)
            if rows < before and _exceeds(most, rows, self.max_feed_loss):
                yield (
                    f"{feed} has shrunk in steps too small to hold a refresh, from {most:,} rows "
                    f"at refresh {refresh_id} to {rows:,.0f}. Make sure that its extract is whole."
                )

    def _has_other_files(self, connection: Connection, ref: Ref) -> bool:
        """With the same files, only a setting or the version can have changed."""
        if self.sizes is None:
            return False
        files = connection.execute(f"select file, sha256 from {ref('feed_files')}").fetchall()
        return set(files) != self.files

    def _losses(self, now: Sizes, limits: dict[str, float]) -> Iterator[Loss]:
        for key, before in (self.sizes or {}).items():
            measure, name, year = key
            left = now.get(key, 0)
            if measure in limits and _exceeds(before, left, limits[measure]):
                change = f"fell by {1 - left / before:.1%}, from {before:,.0f} to {left:,.0f}"
                if measure == _ROWS:
                    detail = f"{name}: its rows {change}."
                elif left:
                    detail = f"{name} {year}: its {measure} {change}."
                else:
                    detail = f"{name} has lost {year}: no {measure} left."
                is_counted = limits[measure] != _ALL_OF_IT
                yield {
                    "measure": measure,
                    "feed": name if measure == _ROWS else None,
                    "fishery": None if measure == _ROWS else name,
                    "year": year,
                    "before": before if is_counted else None,
                    "now": left if is_counted else None,
                    "detail": detail,
                }

    def _under_published_rules(self, connection: Connection) -> Sizes:
        """The new feeds' sizes by the published rules and outlier cut-offs.

        So a stricter setting is no loss, nor is growth that moves a percentile.
        """
        settings = json.loads(scalar(connection, "select settings from raw.settings"))
        connection.begin()
        try:
            connection.execute(
                "update raw.settings set settings = ?",
                [json.dumps(settings | {"fisheries": self.rules})],
            )
            columns = ", ".join(f"{name} double" for name in _CUTOFFS)
            connection.execute(f"create temp table published_cutoffs (fishery varchar, {columns})")
            insert_rows(connection, "published_cutoffs", self.cutoffs)
            evaluator = Evaluator(connection, given={"outlier_cutoffs": "published_cutoffs"})
            return _yearly_sizes(connection, evaluator.ref)
        finally:
            connection.rollback()


def describe(losses: list[Loss]) -> list[str]:
    """The first few, each as a sentence."""
    unshown = len(losses) - _LOSSES_SHOWN
    return [loss["detail"] for loss in losses[:_LOSSES_SHOWN]] + [
        f"And {unshown:,} more, which --json lists."
    ] * (unshown > 0)


def held(losses: list[Loss]) -> HeldError:
    lines = [
        "The refresh is held, because the feeds shrank. The published warehouse is unchanged.",
        *(f"  {line}" for line in describe(losses)),
        "Make sure that every extract is whole. If the loss is meant, run "
        "`bycatch refresh --accept`.",
    ]
    return HeldError("\n".join(lines), losses)


def _exceeds(before: float, now: float, share: float) -> bool:
    """The margin keeps a loss that is exactly on the limit, whatever binary rounding does."""
    return before > 0 and 1 - now / before > share + 1e-12


def _key(loss: Loss) -> tuple[str, str, int]:
    return loss["measure"], loss["fishery"], loss["year"]


def _feed_sizes(connection: Connection, ref: Ref) -> Sizes:
    rows = connection.execute(history.FEED_SIZES.format(ref("feed_files"))).fetchall()
    return {(_ROWS, feed, None): size for feed, size in rows}


def _yearly_sizes(connection: Connection, ref: Ref) -> Sizes:
    return {
        (measure, fishery, year): size or 0
        for measure, (model, sql, _) in _YEARLY.items()
        for fishery, year, size in connection.execute(
            f"{sql.format(ref(model))} order by all"
        ).fetchall()
    }
