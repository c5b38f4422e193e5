from bycatch.warehouse.statistics.sizes import discard_fraction_errors


def model(dbt, session):
    dbt.config(tags=["needs_fractions"])
    catch = dbt.ref("int_fraction_catch").select("*, 0 as rate")
    observed = dbt.ref("int_cell_sets"), dbt.ref("int_pool_cells"), catch
    terms, totals = dbt.ref("int_fraction_terms"), dbt.ref("int_fraction_totals")
    return discard_fraction_errors(observed, terms, totals)
