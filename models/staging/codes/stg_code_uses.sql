{{ config(tags=['gate']) }}

-- A column for each kind of code. A row without a row_count is one row.
with written as (
    select 'logbook' as feed, gear as fishery, region, area, species, row_count
    from {{ ref('stg_logbook_profile') }}
    union all by name
    select
        'observer_sets' as feed, gear as fishery, region, {{ set_area() }} as area,
        count(*) as row_count
    from {{ source('raw', 'observer_sets') }}
    group by all
    union all by name
    select 'observer_catch' as feed, species, disposition, row_count
    from {{ ref('stg_catch_profile') }}
    union all by name
    select 'observer_lengths' as feed, species, sex, disposition, count(*) as row_count
    from {{ source('raw', 'observer_lengths') }}
    group by all
    union all by name
    select 'annual_effort' as feed, fishery, region from {{ source('raw', 'annual_effort') }}
    union all by name
    select 'post_release_mortality' as feed, fishery, species
    from {{ source('raw', 'post_release_mortality') }}
    union all by name
    select 'reported_discards' as feed, fishery, region, species
    from {{ source('raw', 'reported_discards') }}
    union all by name
    select 'species_groups' as feed, species from {{ source('raw', 'lookup_species_groups') }}
    union all by name
    select
        'settings' as feed,
        unnest(json_keys(fisheries)) as fishery,
        unnest(list_concat(
            settings.species,
            json_extract_string(fisheries, '$.*.target[*]'),
            json_keys(lengths -> 'species')
        )) as species
    from {{ settings('species', 'fisheries', 'lengths') }} as settings
)

select feed, kind, code, sum(coalesce(row_count, 1))::bigint as row_count
from written
unpivot (code for kind in (fishery, region, area, species, sex, disposition))
group by all
