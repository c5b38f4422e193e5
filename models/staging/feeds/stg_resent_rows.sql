{{ config(materialized='ephemeral') }}

-- In every feed, `entry` is what a later file replaces, `part` and `item` are what that file should
-- have again, `identity` tells one trip from another, and `figures` are what it may correct.

with meanings as (
    select kind, code_key, name from {{ ref('stg_code_meanings') }}
    where is_in_force
),

resent as (
    select
        file_number,
        last_file_number,
        'trip ' || trip_id as entry,
        'landing in ' || {{ fishing_year('land_date', 'year') }} as part,
        species,
        gear,
        pounds as amount,
        hash(regexp_replace(vessel_id, '\.0+$', ''), land_date) as identity,
        hash(land_date, by_text, gear, area, region, sets, hooks_per_set, efforts, pounds)
            as figures
    from {{ source('raw', 'logbook_resent') }}
    cross join {{ settings('year_starts', 'years_to_its_name') }}
    union all by name
    select
        file_number,
        last_file_number,
        'trip ' || trip_id as entry,
        'set ' || coalesce({{ bare_number('set_number') }}, '1')
        || ' of ' || {{ fishing_year('set_date', 'year') }} as part,
        hash(regexp_replace(vessel_id, '\.0+$', ''), set_date) as identity,
        hash(
            gear, program, region, area, latitude, longitude, hooks, efforts, by_text, sampled_share
        ) as figures
    from {{ source('raw', 'observer_sets_resent') }}
    cross join {{ settings('year_starts', 'years_to_its_name') }}
    union all by name
    select
        file_number,
        last_file_number,
        'trip ' || trip_id as entry,
        'set ' || {{ bare_number('set_number') }} as part,
        species,
        disposition,
        coalesce(weight, count, 1) * coalesce(raising_factor, 1) as amount,
        hash(weight, count, raising_factor) as figures
    from {{ source('raw', 'observer_catch_resent') }}
    union all by name
    select
        file_number,
        last_file_number,
        'trip ' || trip_id as entry,
        'set ' || {{ bare_number('set_number') }} as part,
        species,
        coalesce(count, 1) as amount,
        hash(length, sex, count, weight) as figures
    from {{ source('raw', 'observer_lengths_resent') }}
    union all by name
    select
        file_number,
        last_file_number,
        trim(concat_ws(' ', fishery, region, year, array_to_string({{ by_values() }}, ' ')))
            as entry,
        effort as amount,
        hash(effort) as figures
    from {{ source('raw', 'annual_effort_resent') }}
    union all by name
    select
        file_number,
        last_file_number,
        concat_ws(' ', species, fishery) || scope as entry,
        hash(rate, rate_low, rate_high) as figures
    from {{ source('raw', 'post_release_mortality_resent') }}
    union all by name
    select
        file_number,
        last_file_number,
        concat_ws(' ', fishery, species, region, year) as entry,
        dead_discards as amount,
        hash(dead_discards, cv) as figures
    from {{ source('raw', 'reported_discards_resent') }}
),

codes as (
    select distinct
        unnest(['species', 'disposition', 'fishery']) as kind,
        unnest([species, disposition, gear]) as code
    from resent
),

names as (
    select codes.kind, codes.code, coalesce(meanings.name, {{ code_key('codes.code') }}) as name
    from codes
    left join meanings
        on codes.kind = meanings.kind and {{ code_key('codes.code') }} = meanings.code_key
)

select
    resent.file_number,
    resent.last_file_number,
    resent.entry,
    coalesce(resent.part, '') as part,
    concat_ws(' ', species.name, dispositions.name, 'by ' || gears.name) as item,
    count(*) as row_count,
    sum(resent.amount) as amount,
    min(resent.identity) as identity,
    sum(resent.figures) as figures
from resent
left join names as species on species.kind = 'species' and resent.species = species.code
left join names as dispositions
    on dispositions.kind = 'disposition' and resent.disposition = dispositions.code
left join names as gears on gears.kind = 'fishery' and resent.gear = gears.code
group by all
