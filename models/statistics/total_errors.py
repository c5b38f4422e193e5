from bycatch.database import arrays
from bycatch.estimators.intervals.totals import PART_COLUMNS, total_errors


def model(dbt, session):
    parts = dbt.ref("int_total_parts").select(", ".join(PART_COLUMNS))
    return total_errors(arrays(parts))
