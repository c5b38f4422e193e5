from bycatch.database import arrays
from bycatch.estimators.pools import pool_rates
from bycatch.warehouse.statistics.samples import fetch_sample


def model(dbt, session):
    sums = arrays(dbt.ref("int_pool_sums").order("kind, pool"))
    observed = dbt.ref("int_cell_sets"), dbt.ref("int_pool_cells"), dbt.ref("int_cell_discards")
    sample = fetch_sample(*observed, sums["pool"])
    return pool_rates(sample, sums)
