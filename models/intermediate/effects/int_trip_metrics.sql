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

landings as not materialized (
    select trip_id, area, species_number, pounds from logbook
    left join species on logbook.species = species.code
),

-- Most trips have one area and a row for each species. Grouping only the others again saves two
-- fifths of the time. Two species that share a bit only send a trip the longer way.
trips as (
    select
        trip_id,
        if(bool_or(pounds is null and species_number is not null), null, round(sum(pounds), 6))
            as landed,
        count(species_number) = 0 or bool_or(species_number is null and pounds > 0) is true
            as lacks_species,
        count_if(species_number is not null and pounds is distinct from 0) as species,
        max(pounds) as top_pounds,
        nullif(sign(count(area)), 0) as areas,
        bit_count(bit_or(1::ubigint << coalesce(species_number, 0) % 64)) = count(*)
        and min(hash(area)) = max(hash(area)) as is_plain
    from landings
    group by trip_id
),

other_trips as (
    select trip_id from trips
    where not is_plain
),

by_species as (
    select trip_id, species_number, sum(pounds) as pounds, list(area) as areas
    from landings
    semi join other_trips using (trip_id)
    group by all
),

regrouped as (
    select
        trip_id,
        count(species_number) filter (pounds is distinct from 0) as species,
        max(pounds) as top_pounds,
        nullif(list_unique(flatten(list(areas))), 0) as areas
    from by_species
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
    if(lacks_species, null, coalesce(regrouped.species, trips.species)) as species,
    case
        when not lacks_species
            then round(
                round(coalesce(regrouped.top_pounds, trips.top_pounds), 6) / nullif(landed, 0), 4
            )
    end as top_share,
    coalesce(regrouped.areas, trips.areas) as areas,
    others.others
from trips
left join regrouped using (trip_id)
left join others using (trip_id)
