"""Why a scenario has no total."""

from collections import defaultdict
from collections.abc import Iterable

from bycatch.outputs.labels import spans
from bycatch.outputs.release import Row


def explain_gaps(parts: Iterable[Row]) -> list[str]:
    """For rows of `catch_scenarios` of one species and region: years, cause and what to do."""
    years = defaultdict(list)
    for part in parts:
        if part["total_dead"] is None:
            years[_cause(part)].append(part["year"])
    return [f"{spans(when)}: {cause}" for cause, when in years.items()]


def _cause(part: Row) -> str:
    fishery = part["fishery"]
    if part["dead_discards"] is not None and part["live_discards"] is not None:
        return (
            f"{fishery} has live discards and no mortality rate. Add one to post_release_mortality."
        )
    if part["basis"] == "reported":
        return f"a reported figure for {fishery} was rejected. See rejected_rows, and correct it."
    if part["basis"] == "back_calculated":
        return (
            f"{fishery} lacks an estimate in one of the three years that the back-calculation "
            "starts from. Mend those years, or remove back_calculate_from."
        )
    return (
        f"{fishery} has no estimate, for want of observed sets or of a readable effort figure. "
        "See discard_estimates; pooling: pooled or filled covers years without observers."
    )
