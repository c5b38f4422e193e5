{% set step = sample_step(ref('stg_feed_files'), 'logbook') %}

with sampled as (
    select * replace (coalesce(own_effort, sets) as sets) from {{ ref('stg_logbook') }}
    where is_sampled and fault is null and coalesce(own_effort, sets) > 0
),

keys as (
    select
        trip_id,
        gear,
        max(year) as year,
        count(*) as copies,
        min(sets) as fewest_sets,
        max(sets) as sets,
        min((file_number, line)) as first_row
    from sampled
    group by trip_id, vessel_id, land_date, gear, area, species
),

trips as (
    select
        trip_id,
        gear,
        max(year) as year,
        max(copies) as copies,
        min(fewest_sets) = max(sets) as rows_agree,
        max(sets) as sets,
        min(first_row) as first_row
    from keys
    group by trip_id, gear
),

observed as (
    select fishery, sum(effort) / count(distinct trip_id) as effort_a_trip
    from {{ ref('int_observer_sets') }}
    group by fishery
),

figures as (
    select fishery, sets, count(*) as trips, sum(copies) as copies, bool_and(rows_agree) as agree
    from trips
    inner join {{ ref('int_fishery_gears') }} using (gear)
    where has_own_unit
    group by fishery, sets
),

-- A weight or the like that is equal on all of a trip's rows, and seldom in two trips, is the
-- trip's total, unless the observers' trips are more like the sum of the rows.
repeat_their_totals as (
    select fishery
    from figures
    left join observed using (fishery)
    group by fishery, effort_a_trip
    having
        bool_and(agree)
        and sum(trips * (trips - 1)) < 0.1 * sum(trips) * (sum(trips) - 1)
        and coalesce(effort_a_trip, 0) < sqrt(sum(sets * trips) * sum(sets * copies)) / sum(trips)
),

-- A logbook with a row per set or per day repeats the key, and only one row's effort counts.
repeats as (
    select
        fishery,
        year,
        count(*) filter (copies > 1) as trips,
        count(*) as all_trips,
        sum(copies * sets) / sum(sets) as factor,
        min((first_row, trip_id)) filter (copies > 1) as example
    from trips
    inner join {{ ref('int_fishery_gears') }} using (gear)
    anti join repeat_their_totals using (fishery)
    where not (select effort_is_per_row from {{ settings('effort_is_per_row') }})
    group by fishery, rollup (year)
    -- A single year is named where its own total could be a tenth too low.
    having factor > if(year is null, 1.05, 1.1)
    qualify year is null or not bool_or(year is null) over (partition by fishery)
),

-- Where every row's effort counts, one that is repeated for each species landed counts too often.
hauls as (
    select
        gear,
        count(*) as row_count,
        greatest(count(distinct species), 1) as species,
        min((file_number, line)) as first_row
    from sampled
    where (select effort_is_per_row from {{ settings('effort_is_per_row') }})
    group by trip_id, land_date, gear, area, sets, hooks_per_set, by_text
),

multiplied as (
    select
        fishery,
        count(*) filter (species > 1) as hauls,
        sum(row_count) / sum(row_count / species) as factor,
        min(first_row) filter (species > 1) as first_row
    from hauls
    inner join {{ ref('int_fishery_gears') }} using (gear)
    group by fishery
    having factor > 1.1
),

-- One landing under two identifiers: 007 and 7, or in two files that number trips differently.
twins as (
    select min(trip_id) as one, max(trip_id) as other
    from sampled
    group by vessel_id, land_date, gear, area, sets, hooks_per_set, species, pounds
    having
        one <> other
        and (
            ltrim(lower(regexp_replace(one, '\.0+$', '')), '0')
            = ltrim(lower(regexp_replace(other, '\.0+$', '')), '0')
            or (vessel_id is not null and min(file_number) < max(file_number))
        )
),

findings as (
    select
        'repeated_keys' as check_name,
        trips as rows_affected,
        format(
            '{}: trip {} has several rows for one gear, area and species, as {} of {} trips of {} '
            || 'do. If each row has its own effort, effort is {:.1f} times what was counted',
            {{ place('example[1]') }}, example[2], trips, all_trips,
            concat_ws(' in ', fishery, year), factor
        ) as detail
    from repeats
    union all
    select
        'effort_repeated',
        hauls,
        format(
            '{}: rows of {} differ only in their species. If each repeats one effort, '
            || 'what was counted is {:.1f} times too much',
            {{ place('first_row') }}, fishery, factor
        )
    from multiplied
    union all
    select
        'trips_written_two_ways',
        count(distinct one),
        format('{} and {} in logbook are the same landing', min(one), arg_min(other, (one, other)))
    from twins
)

select
    check_name,
    rows_affected,
    detail || if({{ step }} > 1, format(' (judged on one landing in {})', {{ step }}), '') as detail
from findings
