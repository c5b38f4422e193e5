{{ config(tags=['gate']) }}

with logbook as (
    select * from {{ ref('stg_logbook_profile') }}
),

sets as (
    select gear, region, {{ set_area() }} as area, count(*) as row_count
    from {{ source('raw', 'observer_sets') }}
    group by all
),

catch as (
    select * from {{ ref('stg_catch_profile') }}
),

lengths as (
    select species, sex, disposition, count(*) as row_count
    from {{ source('raw', 'observer_lengths') }}
    group by all
),

settings as (
    select * from {{ settings('species', 'fisheries', 'lengths') }}
),

group_members as (
    select species from {{ source('raw', 'lookup_species_groups') }}
),

-- Each row of a source gives one use per column that holds a code.
uses (feed, kind, code, row_count) as (
    select
        'logbook',
        unnest(['fishery', 'region', 'area', 'species']),
        unnest([gear, region, area, species]),
        row_count
    from logbook
    union all
    select
        'observer_sets',
        unnest(['fishery', 'region', 'area']),
        unnest([gear, region, area]),
        row_count
    from sets
    union all
    select
        'observer_catch',
        unnest(['species', 'disposition']),
        unnest([species, disposition]),
        row_count
    from catch
    union all
    select
        'observer_lengths',
        unnest(['species', 'sex', 'disposition']),
        unnest([species, sex, disposition]),
        row_count
    from lengths
    union all
    select 'annual_effort', unnest(['fishery', 'region']), unnest([fishery, region]), 1
    from {{ source('raw', 'annual_effort') }}
    union all
    select 'post_release_mortality', unnest(['fishery', 'species']), unnest([fishery, species]), 1
    from {{ source('raw', 'post_release_mortality') }}
    union all
    select
        'reported_discards',
        unnest(['fishery', 'region', 'species']),
        unnest([fishery, region, species]),
        1
    from {{ source('raw', 'reported_discards') }}
    union all
    select 'species_groups', 'species', species, 1 from group_members
    union all
    select 'settings', 'species', unnest(species), 1 from settings
    union all
    select 'settings', 'species', unnest(json_extract_string(fisheries, '$.*.target[*]')), 1
    from settings
    union all
    select 'settings', 'species', unnest(json_keys(settings.lengths -> 'species')), 1 from settings
    union all
    select 'settings', 'fishery', unnest(json_keys(fisheries)), 1 from settings
)

select feed, kind, code, sum(row_count)::bigint as row_count
from uses
where code is not null
group by all
