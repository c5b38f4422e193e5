"""What a check and a refresh both say about the feeds. `ref` gives a model's relation."""

import re
from typing import Any

from bycatch.database import Connection, records
from bycatch.errors import BycatchError, HeldError
from bycatch.warehouse import hold
from bycatch.warehouse.evaluator import Ref

_ROWS_SHOWN = 20


def raise_feed_errors(connection: Connection, ref: Ref, baseline: hold.Baseline) -> None:
    """Stop on any row of `int_feed_errors`, with each cause before its consequences."""
    errors = records(
        connection,
        f"""select detail, checks.what_to_do
            from {ref("int_feed_errors")} join {ref("quality_checks")} as checks using (check_name)
            qualify row_number() over (partition by check_name order by detail) <= {_ROWS_SHOWN}
            order by checks.rowid, detail""",
    )
    if not errors:
        return
    found = [error["detail"] for error in errors] + first_rejections(connection, ref)
    # A detail of several sentences ends with its own remedy.
    advice = dict.fromkeys(error["what_to_do"] for error in errors if ". " not in error["detail"])
    losses = baseline.lost_rows(connection, ref)
    message = "\n".join([*hold.describe(losses), *sorted(found, key=_dependence), *advice])
    raise HeldError(message, losses) if losses else BycatchError(message)


def _dependence(message: str) -> int:
    """Every feed rests on the lookups, and the catch on its sets."""
    if message.startswith("lookups/"):
        return 0
    return 2 if re.match(r"(feeds/)?observer_catch\b", message, re.IGNORECASE) else 1


def first_rejections(connection: Connection, ref: Ref) -> list[str]:
    """The first few rejected rows of each feed. Those that only went with their set come last."""
    rows = connection.execute(f"""
        select file, line, reason, count(*) over (partition by feed) - {_ROWS_SHOWN} as unshown,
            row_number() over (
                partition by feed order by ends_with(reason, 'was rejected'), file, line, reason
            ) as place
        from (
            select distinct feed, origin_file as file, origin_line as line, reason
            from {ref("int_rejections")} where folder <> 'lookups'
        )
        qualify place <= {_ROWS_SHOWN} order by feed = 'observer_catch', feed, place""").fetchall()
    return [
        f"{file}, line {line}: {reason}."
        + (f" ({unshown:,} more in this feed.)" if place == _ROWS_SHOWN and unshown else "")
        for file, line, reason, unshown, place in rows
    ]


def failed_checks(connection: Connection, ref: Ref, quality: str) -> list[dict[str, Any]]:
    """The rows of `quality` that did not pass: warnings first, in the order of the checks' list."""
    return records(
        connection,
        f"""select quality.* from {quality} as quality
            join {ref("quality_checks")} as checks using (check_name)
            where quality.result <> 'pass' order by quality.result desc, checks.rowid""",
    )


def trips_by_fishery(connection: Connection, ref: Ref) -> list[dict[str, Any]]:
    """Logbook trips kept and lost, with the commonest reason first. Other gears have no fishery."""
    counts = connection.execute(f"""
        select fishery, exclusion_reason, sum(trips) as trips from {ref("logbook_summary")}
        group by all order by fishery nulls last, trips desc, exclusion_reason""").fetchall()
    reasons: dict[str | None, dict[str | None, int]] = {}
    for fishery, reason, trips in counts:
        reasons.setdefault(fishery, {})[reason] = trips
    return [
        {"fishery": name, "kept": lost.pop(None, 0), "lost": sum(lost.values()), "reasons": lost}
        for name, lost in reasons.items()
    ]
