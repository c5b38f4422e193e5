with effort as (
    select * from {{ ref('fishing_effort') }}
),

species_fates as (
    select * from {{ ref('int_species_fates') }}
),

fisheries as (
    select * from {{ ref('stg_fisheries') }}
),

stratum_rates as (
    select * from {{ ref('int_rates') }}
),

fill_rates as (
    select * from {{ ref('int_fill_rates') }}
),

rates as (
    select
        *,
        if(pooling = 'annual', 'own_year', 'all_years') as rate_source
    from stratum_rates
    union all by name
    select *, 'reference_years' as rate_source from fill_rates
),

wanted as (
    select
        effort.fishery,
        species_fates.species,
        species_fates.fate,
        effort.region,
        methods.method,
        poolings.pooling,
        effort.year,
        effort.effort,
        effort.effort_unit,
        fisheries.rate_per,
        effort.effort / fisheries.rate_per as effort_in_rate_units
    from effort
    inner join fisheries using (fishery)
    cross join species_fates
    cross join (values ('delta_lognormal'), ('mean_ratio'), ('ratio')) as methods (method)
    cross join (values ('annual'), ('filled'), ('pooled')) as poolings (pooling)
),

sourced as (
    select
        wanted.*,
        coalesce(observed.n, 0) as n,
        coalesce(observed.m, 0) as m,
        coalesce(observed.trips, 0) as trips,
        case
            when wanted.pooling = 'pooled' then 'all_years'
            when wanted.pooling = 'annual' or observed.n > 5 then 'own_year'
            else 'reference_years'
        end as rate_source
    from wanted
    left join stratum_rates as observed
        on
            wanted.fishery = observed.fishery
            and wanted.species = observed.species
            and wanted.fate = observed.fate
            and wanted.region = observed.region
            and wanted.method = observed.method
            and if(wanted.pooling = 'pooled', null, wanted.year) is not distinct from observed.year
)

select
    sourced.fishery,
    sourced.species,
    sourced.fate,
    sourced.region,
    sourced.method,
    sourced.pooling,
    sourced.year,
    sourced.n,
    sourced.m,
    rates.rate,
    rates.standard_error,
    rates.cv,
    sourced.effort,
    rates.rate * sourced.effort_in_rate_units as discards,
    rates.lower_95 * sourced.effort_in_rate_units as lower_95,
    rates.upper_95 * sourced.effort_in_rate_units as upper_95,
    rates.rate_source,
    sourced.trips,
    rates.set_sd,
    rates.bootstrap::varchar as bootstrap,
    rates.largest_set_share,
    rates.m < 10 as few_positive_sets,
    -- Rounding must not tip two equal sets over the half.
    rates.m > 0 and rates.largest_set_share > 0.5 + 1e-9 as dominant_set,
    case
        when rates.rate is null and sourced.pooling = 'filled'
            then 'No estimate: no set was observed in the reference years.'
        when rates.rate is null then 'No estimate: no set was observed.'
        when rates.years = 1 then 'No interval exists with a single reference year.'
        when rates.trips = 1 and rates.upper_95 is null
            then 'No interval exists with a single trip.'
        when rates.rate = 0 and rates.upper_95 is null
            then 'No interval: nothing was observed, which does not show that the rate is 0.'
        when rates.rate = 0 then 'Nothing was observed: the upper bound is what could go unseen.'
        when rates.cv < 1e-6 then 'All rates happen to be equal: the interval is too narrow.'
        when rates.trips = 1 then 'All sets are from a single trip: the interval is too narrow.'
        when rates.years > 1 then 'The interval predicts one year from the reference years.'
    end as interval_note,
    rates.lower_95 as rate_lower_95,
    rates.upper_95 as rate_upper_95,
    sourced.rate_per::integer as rate_per,
    sourced.effort_unit
from sourced
left join rates
    on
        sourced.fishery = rates.fishery
        and sourced.species = rates.species
        and sourced.fate = rates.fate
        and sourced.region = rates.region
        and sourced.method = rates.method
        and sourced.rate_source = rates.rate_source
        and if(sourced.rate_source = 'own_year', sourced.year, null) is not distinct from rates.year
order by all
