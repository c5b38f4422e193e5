import pandas as pd

from bycatch.estimators.delta_lognormal import delta_lognormal
from bycatch.estimators.mean_ratio import (
    PositiveSets,
    SetMoments,
    bootstrap_kind,
    mean_ratio,
    needs_draws,
    set_sd,
)
from bycatch.estimators.ratio import ratio

KEPT = ["fishery", "species", "fate", "region", "pooling", "year", "n", "m", "trips"]


def model(dbt, session):
    sums = dbt.ref("int_stratum_sums").order("stratum").df()
    moments = SetMoments(sums.n, sums.m, sums.rate_sum, sums.rate_squares, sums.rate_cubes)
    positives = positive_sets(
        session,
        sums.stratum[needs_draws(moments)].to_frame(),
        dbt.ref("int_stratum_sums"),
        dbt.ref("int_observer_sets"),
        dbt.ref("int_set_discards"),
    )

    by_delta = delta_lognormal(sums.n, sums.m, sums.log_mean, sums.log_variance)
    by_mean = mean_ratio(moments, positives)
    by_ratio = ratio(
        sums.trips,
        sums.animals,
        sums.effort,
        sums.shift_squares,
        sums.shift_fourths,
        sums.animals_per_encounter,
    )

    def rows(method, estimate, largest_set_share, **columns):
        return sums[KEPT].assign(
            method=method, **estimate._asdict(), largest_set_share=largest_set_share, **columns
        )

    extras = {"set_sd": set_sd(moments), "bootstrap": bootstrap_kind(moments)}
    return pd.concat(
        [
            rows("delta_lognormal", by_delta, sums.largest_share_of_rates),
            rows("mean_ratio", by_mean, sums.largest_share_of_rates, **extras),
            rows("ratio", by_ratio, sums.largest_share_of_animals),
        ]
    )


def positive_sets(session, resampled, strata, sets, discards):
    """The sets' rates for the resampled strata alone, so that large strata stay in the database."""
    rates = session.sql("""
        with sources as (
            select wanted.stratum, wanted.rate_per, fishery, species, fate, own.region, own.year
            from strata as wanted
            semi join resampled using (stratum)
            inner join strata as own using (fishery, species, fate)
            where
                own.pooling = 'annual'
                and own.region <> 'combined'
                and wanted.region in (own.region, 'combined')
                and (wanted.year = own.year or wanted.pooling = 'pooled')
        )

        select stratum, animals * rate_per / effort as rate, count(*) as sets
        from discards
        inner join sets using (set_key)
        inner join sources using (fishery, species, fate, region, year)
        where program = 'commercial'
        group by all
    """)
    return PositiveSets(**rates.fetchnumpy())
