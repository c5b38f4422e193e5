with sets as (
    select * from {{ ref('int_observer_sets') }}
    where program = 'commercial'
),

discards as (
    select * from {{ ref('int_set_discards') }}
),

fisheries as (
    select * from {{ ref('stg_fisheries') }}
),

observed as (
    select * from {{ ref('int_observed_effort') }}
    where program = 'commercial'
),

species_fates as (
    select * from {{ ref('int_species_fates') }}
),

positive_sets as (
    select
        sets.fishery,
        discards.species,
        discards.fate,
        sets.region,
        sets.year,
        sets.effort,
        discards.animals,
        ln(discards.animals * fisheries.rate_per / sets.effort) as log_rate
    from discards
    inner join sets on discards.set_key = sets.set_key
    inner join fisheries on sets.fishery = fisheries.fishery
),

-- The cube adds all regions together (combined) and all years together (pooled).
positives as (
    select
        fishery,
        species,
        fate,
        coalesce(positive_sets.region, 'combined') as region,
        year,
        count(*) as m,
        avg(log_rate) as log_mean,
        var_samp(log_rate) as log_variance,
        sum(effort) as positive_effort,
        sum(animals) as animals
    from positive_sets
    group by fishery, species, fate, cube (positive_sets.region, year)
)

-- Sets without the species enter only through n, so no row is ever made for a zero.
select
    observed.fishery,
    species_fates.species,
    species_fates.fate,
    observed.region,
    if(observed.year is null, 'pooled', 'annual') as pooling,
    observed.year,
    observed.n,
    coalesce(positives.m, 0) as m,
    positives.log_mean,
    positives.log_variance,
    observed.observed_effort,
    coalesce(positives.positive_effort, 0)::double as positive_effort,
    coalesce(positives.animals, 0)::bigint as animals
from observed
cross join species_fates
left join positives
    on
        observed.fishery = positives.fishery
        and species_fates.species = positives.species
        and species_fates.fate = positives.fate
        and observed.region = positives.region
        and observed.year is not distinct from positives.year
order by all
