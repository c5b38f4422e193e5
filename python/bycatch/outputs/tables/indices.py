"""The table of an abundance index, and the names of the families of models."""

from bycatch.outputs.release import Row, grouped, is_known
from bycatch.outputs.tables.labels import title
from bycatch.outputs.tables.table import Column, Table

FAMILY_NAMES = {
    "delta_lognormal": ("delta-lognormal", "DL"),
    "delta_gamma": ("delta-gamma", "DG"),
    "negative_binomial": ("negative binomial", "NB"),
    "tweedie": ("Tweedie", "TW"),
}


def index_table(status: Row, rows: list[Row]) -> Table:
    """As Table 7 of SEDAR77-DW25."""
    family, short = FAMILY_NAMES[status["family"]]
    unestimated = [row for row in rows if is_known(row["reason"])]
    return Table(
        f"{title(status['index_name'])}: index of abundance from the {family} ({short}) model. "
        f"Frequency is the share of the N samples with a catch. The {short} index is "
        f"{status['unit']}; scaled, it has a mean of 1. "
        "LCL and UCL are the 95% limits of the scaled index.",
        [
            Column("year", "Survey Year"),
            Column("frequency", "Frequency", 5),
            Column("n", "N", 0),
            Column("index", f"{short} Index", 5),
            Column("scaled_index", "Scaled Index", 5),
            Column("cv", "CV", 5),
            Column("lower_95", "LCL", 5),
            Column("upper_95", "UCL", 5),
        ],
        rows,
        [
            f"No index for {', '.join(str(row['year']) for row in years)}: {reason.rstrip('.')}."
            for reason, years in grouped(unestimated, "reason").items()
        ],
    )
