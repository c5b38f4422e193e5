with sets as (
    select * from {{ ref('int_observer_sets') }}
    where program = 'research'
),

observed as (
    select * from {{ ref('int_observed_effort') }}
    where program = 'research' and year is not null
),

counted as (
    select
        sets.fishery,
        discards.species,
        discards.fate,
        coalesce(sets.region, 'combined') as region,
        sets.year,
        {{ strict_sum('discards.animals') }} as discards
    from {{ ref('int_set_discards') }} as discards
    inner join sets using (set_key)
    group by sets.fishery, discards.species, discards.fate, sets.year, rollup (sets.region)
)

select
    fishery,
    species,
    fate,
    region,
    year,
    observed.n as observed_sets,
    if(counted.year is null, 0, counted.discards) as discards,
    species_fates.catch_unit
from observed
cross join {{ ref('int_species_fates') }} as species_fates
left join counted using (fishery, species, fate, region, year)
order by all
