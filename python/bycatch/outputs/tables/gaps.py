"""Why a scenario has no total."""

from collections import defaultdict
from collections.abc import Iterable

from bycatch.outputs.release import Row
from bycatch.outputs.tables.labels import spans


def explain_gaps(parts: Iterable[Row], scenario: str) -> list[str]:
    """For the rows of `catch_scenarios` of one species and region: years, cause and what to do."""
    by_key = {(p["scenario"], p["fishery"], p["basis"], p["year"]): p for p in parts}
    years = defaultdict(list)
    for key, part in by_key.items():
        if key[0] == scenario and part["total_dead"] is None:
            years[_cause(part, by_key[("base", *key[1:])])].append(part["year"])
    return [f"{spans(when)}: {cause}" for cause, when in years.items()]


def _cause(part: Row, base: Row) -> str:
    fishery = part["fishery"]
    if part["dead_discards"] is not None and part["live_discards"] is not None:
        cause = f"{fishery} has live discards and no mortality rate."
        if base["live_discards"] == 0:
            cause = (
                f"only high is unknown. No live discard was seen in {fishery}, but the "
                "upper bound allows for some, and there is no mortality rate."
            )
        return f"{cause} Add one to post_release_mortality."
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
