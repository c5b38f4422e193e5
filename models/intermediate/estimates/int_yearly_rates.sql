{{ config(materialized='ephemeral') }}

-- The rate that each of the three poolings without strata gives a year.

with pool_rates as (
    select * from {{ ref('int_rates') }}
    where pooling is not null
),

rates as (
    select *, if(pooling = 'annual', 'own_year', 'all_years') as rate_source from pool_rates
    union all by name
    select *, 'reference_years' as rate_source from {{ ref('int_fill_rates') }}
),

wanted as (
    select
        expansions.*,
        kinds.*,
        methods.method,
        poolings.pooling,
        if(poolings.pooling = 'pooled', all_years_pool, own_year_pool) as pool,
        case
            when poolings.pooling = 'pooled' then 'all_years'
            when poolings.pooling = 'filled' and is_filled then 'reference_years'
            else 'own_year'
        end as rate_source
    from {{ ref('int_expansions') }} as expansions
    cross join {{ ref('int_species_fates') }} as kinds
    cross join {{ design_methods() }}
    cross join (values ('annual'), ('filled'), ('pooled')) as poolings (pooling)
)

select
    wanted.* exclude (pool, rate_source, all_years_pool, is_filled),
    coalesce(observed.n, 0) as n,
    coalesce(observed.m, 0) as m,
    coalesce(observed.trips, 0) as trips,
    rates.rate,
    rates.standard_error,
    rates.cv,
    rates.lower_95 as rate_lower_95,
    rates.upper_95 as rate_upper_95,
    rates.rate_source,
    rates.set_sd,
    rates.bootstrap,
    rates.largest_set_share,
    rates.m as positive_sets,
    case
        when rates.failure is not null then rates.failure
        when rates.rate is null and wanted.pooling = 'filled'
            then 'No estimate: no set was observed in the reference years.'
        when rates.rate is null then 'No estimate: no set was observed.'
        when rates.years = 1 then 'No interval exists with a single reference year.'
        when rates.trips = 1 and rates.upper_95 is null
            then 'No interval exists with a single trip.'
        when rates.rate = 0 and rates.upper_95 is null
            then 'No interval: nothing was observed, which does not show that the rate is 0.'
        when rates.upper_95 is null then 'No interval: a single trip has all the observed effort.'
        when rates.rate = 0 then 'Nothing was observed: the upper bound is what could go unseen.'
        when rates.is_by_trip and wanted.method = 'ratio' then {{ one_vessel_note() }}
        when rates.cv < 1e-6 then 'All rates happen to be equal: the interval is too narrow.'
        when rates.trips = 1 then 'All sets are from a single trip: the interval is too narrow.'
        when rates.years > 1 then 'The interval predicts one year from the reference years.'
    end as interval_note
from wanted
left join pool_rates as observed using (pool, kind, method)
left join rates
    on
        wanted.fishery = rates.fishery
        and wanted.species = rates.species
        and wanted.fate = rates.fate
        and wanted.region = rates.region
        and wanted.method = rates.method
        and wanted.rate_source = rates.rate_source
        and if(wanted.rate_source = 'own_year', wanted.year, null) is not distinct from rates.year
