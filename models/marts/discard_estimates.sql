with effort as (
    select * from {{ ref('fishing_effort') }}
),

species_fates as (
    select * from {{ ref('int_species_fates') }}
),

fisheries as (
    select * from {{ ref('stg_fisheries') }}
),

rates as (
    select * from {{ ref('stratum_rates') }}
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
        effort.effort / fisheries.rate_per as effort_in_rate_units
    from effort
    inner join fisheries using (fishery)
    cross join species_fates
    cross join (values ('delta_lognormal')) as methods (method)
    cross join (values ('annual'), ('pooled')) as poolings (pooling)
)

select
    wanted.fishery,
    wanted.species,
    wanted.fate,
    wanted.region,
    wanted.method,
    wanted.pooling,
    wanted.year,
    coalesce(rates.n, 0) as n,
    coalesce(rates.m, 0) as m,
    rates.rate,
    rates.standard_error,
    rates.cv,
    wanted.effort,
    rates.rate * wanted.effort_in_rate_units as discards,
    rates.lower_95 * wanted.effort_in_rate_units as lower_95,
    rates.upper_95 * wanted.effort_in_rate_units as upper_95
from wanted
left join rates
    on
        wanted.fishery = rates.fishery::varchar
        and wanted.species = rates.species::varchar
        and wanted.fate = rates.fate::varchar
        and wanted.region = rates.region::varchar
        and wanted.method = rates.method::varchar
        and wanted.pooling = rates.pooling::varchar
        and if(wanted.pooling = 'annual', wanted.year, null) is not distinct from rates.year
order by all
