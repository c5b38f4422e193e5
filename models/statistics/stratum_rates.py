from bycatch.estimators.delta_lognormal import delta_lognormal

KEY = ["fishery", "species", "fate", "region", "pooling", "year"]


def model(dbt, session):
    strata = dbt.ref("observer_strata").df()
    estimate = delta_lognormal(strata.n, strata.m, strata.log_mean, strata.log_variance)
    return strata[[*KEY, "n", "m"]].assign(method="delta_lognormal", **estimate._asdict())
