from bycatch.warehouse.statistics.index_fits import fit_indices


def model(dbt, session):
    dbt.config(tags=["needs_indices"])
    indices = dbt.ref("stg_indices")
    rows = dbt.ref("int_index_rows")
    return fit_indices(session, indices, rows)
