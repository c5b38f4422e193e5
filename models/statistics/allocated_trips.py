from bycatch.database import arrays
from bycatch.estimators.allocation import allocate_fisheries


def model(dbt, session):
    dbt.config(tags=["setting_target_cv"])
    parts = dbt.ref("int_plan_parts").filter("is_allocated and fleet_trips > 0").order("part")
    strata = arrays(parts.select("fishery, part, fleet_trips, least_trips"))
    variances = arrays(dbt.ref("int_plan_variances").order("kind, part"))
    [(target_cv,)] = dbt.ref("stg_settings").select("target_cv").fetchall()
    return allocate_fisheries(strata, variances, target_cv)
