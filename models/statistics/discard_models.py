from bycatch.warehouse.statistics.discard_models import fit_discard_models


def model(dbt, session):
    dbt.config(tags=["needs_model"])
    wanted = dbt.ref("int_model_species")
    cells = dbt.ref("int_cells")
    sets = dbt.ref("int_cell_sets")
    discards = dbt.ref("int_cell_discards")
    return fit_discard_models(session, wanted, cells, sets, discards)
