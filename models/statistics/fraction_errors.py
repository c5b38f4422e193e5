from bycatch.database import arrays
from bycatch.estimators.fractions import errors_of_sums
from bycatch.warehouse.statistics.samples import fetch_sample


def model(dbt, session):
    dbt.config(tags=["needs_fractions"])
    catch = dbt.ref("int_fraction_catch").select("*, 0 as rate")
    terms = arrays(dbt.ref("int_fraction_terms").filter("pool is not null"))
    totals = arrays(dbt.ref("int_fraction_totals").order("discard_kind, sum_number"))
    sample = fetch_sample(dbt.ref("int_cell_sets"), dbt.ref("int_pool_cells"), catch, terms["pool"])
    return errors_of_sums(sample, terms, totals)
