from bycatch.warehouse.statistics.length_errors import length_errors


def model(dbt, session):
    dbt.config(tags=["needs_lengths"])
    observed = dbt.ref("int_cell_sets"), dbt.ref("int_pool_cells"), dbt.ref("int_cell_discards")
    return length_errors(
        session,
        observed,
        dbt.ref("int_species_fates"),
        dbt.ref("int_length_cells"),
        dbt.ref("int_compositions"),
        dbt.ref("int_raised_lengths"),
    )
