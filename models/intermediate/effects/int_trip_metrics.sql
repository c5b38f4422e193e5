{{ config(materialized='ephemeral', tags=['needs_observer_effects']) }}

-- These belong to the whole trip, whatever the gear. Sums are rounded, so that the order in which
-- rows are added cannot break a tie.

with logbook as not materialized (
    select * from {{ ref('stg_logbook') }}
    where (select has_observer_effects from {{ settings('has_observer_effects', 'metrics') }})
),

-- Spellings of one species have one number.
species as (
    select code, dense_rank() over (order by name)::integer as species_number
    from {{ ref('stg_codes') }}
    where kind = 'species'
),

landings as (
    select
        trip_id,
        species_number,
        sum(pounds) as pounds,
        bool_or(pounds is null) as lacks_pounds
    from logbook
    left join species on logbook.species = species.code
    group by all
),

catches as (
    select
        trip_id,
        if(bool_or(lacks_pounds and species_number is not null), null, round(sum(pounds), 6))
            as landed,
        count(species_number) = 0 or bool_or(species_number is null and pounds > 0) is true
            as lacks_species,
        count(species_number) filter (pounds is distinct from 0) as species,
        round(max(pounds), 6) as top_pounds
    from landings
    group by trip_id
),

areas as (
    select trip_id, nullif(count(distinct area), 0) as areas from logbook
    group by trip_id
),

column_values as (
    select trip_id, unnest(map_keys(metrics)) as metric, unnest(map_values(metrics)) as value
    from logbook
    where metrics is not null
),

column_means as (
    select trip_id, metric, if(min(value) = max(value), min(value), round(avg(value), 9)) as value
    from column_values
    group by all
),

others as (
    select trip_id, map(list(metric), list(value)) as others from column_means
    group by trip_id
)

select
    trip_id,
    landed,
    if(lacks_species, null, catches.species) as species,
    if(lacks_species, null, round(top_pounds / nullif(landed, 0), 4)) as top_share,
    areas.areas,
    others.others
from catches
inner join areas using (trip_id)
left join others using (trip_id)
