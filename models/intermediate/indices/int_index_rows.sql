-- Stored even with no indices, since `--public` reads it.

with indices as (
    select * from {{ ref('stg_indices') }}
),

feed_rows as (
    select * from {{ ref('stg_index_rows') }}
    where role = 'index'
),

sampled as (
    select index_name, animal_key, count(*) as animals, count(*) filter (is_young) as young
    from {{ ref('stg_index_animals') }}
    where passes_filter
    group by all
),

-- Ortiz's target proxy describes the whole trip, so it comes before any row is left out.
-- A trip that caught nothing caught none of the target. A row with no trip_id is its own trip.
trip_shares as (
    select
        index_name,
        trip_id,
        vessel_id,
        case
            when count(target_total) = count(*)
                then coalesce(sum(target_catch) / nullif(sum(target_total), 0), 0)
        end as trip_share
    from feed_rows
    where trip_id is not null
    group by index_name, trip_id, vessel_id
),

measured as (
    select
        feed_rows.*,
        coalesce(sampled.animals, 0) as animals,
        coalesce(sampled.young, 0) as young,
        feed_rows.reported_catch - coalesce(sampled.young, 0) as catch,
        case
            when feed_rows.trip_id is not null then trip_shares.trip_share
            when feed_rows.target_total = 0 then 0
            else feed_rows.target_catch / feed_rows.target_total
        end as target_share
    from feed_rows
    left join sampled
        on feed_rows.index_name = sampled.index_name and feed_rows.animal_key = sampled.animal_key
    left join trip_shares
        on
            feed_rows.index_name = trip_shares.index_name
            and feed_rows.trip_id = trip_shares.trip_id
            and feed_rows.vessel_id is not distinct from trip_shares.vessel_id
),

screened as (
    select
        *,
        ['0-25%', '25-50%', '50-75%', '75-100%', '75-100%'][
            1 + floor(4 * target_share)::integer
        ] as target,
        case
            when not passes_filter then 'filtered_out'
            when passes_filter is null then 'missing_filter_value'
            when year is null then 'missing_year'
            when catch is null then 'missing_catch'
            when effort is null then 'missing_effort'
            when effort = 0 then 'zero_effort'
            when catch < 0 then 'more_young_than_catch'
        end as row_reason
    from measured
),

vessel_years as (
    select index_name, vessel_id, count(distinct year) as years_with_catch from screened
    where row_reason is null and catch > 0
    group by all
),

with_reasons as (
    select
        screened.*,
        indices.per,
        indices.has_target,
        case
            when screened.row_reason is not null then screened.row_reason
            when indices.min_vessel_years is null then null
            when screened.vessel_id is null then 'missing_vessel'
            when coalesce(vessel_years.years_with_catch, 0) < indices.min_vessel_years
                then 'occasional_vessel'
        end as exclusion_reason
    from screened
    inner join indices using (index_name)
    left join vessel_years using (index_name, vessel_id)
)

select
    index_name,
    row_number() over (partition by index_name order by file_number, line) as row_id,
    file_number,
    line,
    exclusion_reason,
    year,
    month,
    source,
    vessel_id,
    trip_id,
    latitude,
    longitude,
    unread_column,
    animal_key,
    animals,
    young,
    catch,
    effort,
    catch / nullif(effort, 0) * per as cpue,
    if(has_target, map_concat(levels, map(['target'], [target])), levels) as levels,
    covariates,
    species
from with_reasons
