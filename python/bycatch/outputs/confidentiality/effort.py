"""Which figures of the fleet's effort to withhold."""

from bycatch.database import Connection
from bycatch.outputs.confidentiality.counting import Tables, Verdicts, no_pooling, run, tables
from bycatch.outputs.confidentiality.suppression import COMBINED, FEW, UNKNOWN, Cell, withhold


def withheld_effort(connection: Connection, samples: Verdicts) -> Verdicts:
    run(connection, "effort.sql")
    kinds = tables(connection, "from effort_vessels")
    return {
        (fishery,): _of_fishery(fishery, kinds, samples.get((fishery, "commercial"), {}))
        for fishery in {fishery for fishery, _ in kinds}
    }


def _of_fishery(fishery: str, kinds: Tables, sample: dict[Cell, str]) -> dict[Cell, str]:
    """A cleared figure is known to all, so it neither needs a shield nor gives one."""
    cleared, given, partly, wholly = (
        kinds[fishery, kind] for kind in ("cleared", "given", "partly_observed", "wholly_observed")
    )
    unobserved = partly | {cell: of for cell, of in given.items() if cell[0] != COMBINED}
    regions = unobserved | wholly
    withheld = no_pooling(regions) | dict.fromkeys(given, UNKNOWN)
    withheld |= {(COMBINED, year): UNKNOWN for _, year in given if (COMBINED, year) not in cleared}
    # Where all effort was observed, the two are one figure: it is no shield for unobserved effort,
    # and may be one for the sample.
    years = {year for _, year in wholly}
    withheld = {cell: why for cell, why in sample.items() if cell[1] in years} | withheld
    withheld = withhold(regions, withhold(unobserved, withheld))
    for region, year in regions:
        if (COMBINED, year) in cleared and (COMBINED, year) in withheld:
            withheld.setdefault((region, year), FEW)
    return {cell: why for cell, why in withheld.items() if cell not in cleared}
