import pandas as pd

from bycatch.database import arrays
from bycatch.estimators.pools import pool_rates
from bycatch.estimators.sample import Sample


def model(dbt, session):
    sums = arrays(dbt.ref("int_pool_sums").order("kind, pool"))
    sample = Sample(
        arrays(dbt.ref("int_cell_sets")),
        arrays(dbt.ref("int_pool_cells")),
        arrays(dbt.ref("int_cell_discards").select("kind, set_key, animals, rate")),
        sums["pool"],
    )
    key = {name: sums[name] for name in ("pool", "kind")}
    return pd.concat(pd.DataFrame(key | columns) for columns in pool_rates(sample, sums))
