from bycatch.database import arrays
from bycatch.estimators.intervals.sums import sum_errors, wanted_pools
from bycatch.warehouse.statistics.samples import fetch_sample


def model(dbt, session):
    terms = arrays(dbt.ref("int_sum_terms").order("sum_number, pool, own_year_pool, is_used"))
    pools = arrays(dbt.ref("int_pools").select("pool, series, first_year, last_year, only_year"))
    observed = dbt.ref("int_cell_sets"), dbt.ref("int_pool_cells"), dbt.ref("int_cell_discards")
    sample = fetch_sample(*observed, wanted_pools(pools, terms))
    quantities = arrays(dbt.ref("int_sum_quantities").order("quantity_number"))
    rates = dbt.ref("pool_rates").select("method, kind, pool, rate, encounter, one_animal")
    return sum_errors(sample, pools, terms, quantities, arrays(rates.order("kind")))
