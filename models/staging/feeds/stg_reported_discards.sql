with reports as (
    select * from {{ source('raw', 'reported_discards') }}
),

codes as (
    select * from {{ ref('stg_codes') }}
),

typed as (
    select
        reports.file_number,
        reports.line,
        fisheries.name as fishery,
        species.name as species,
        regions.name as region,
        reports.year,
        reports.dead_discards,
        reports.cv,
        coalesce(reports.cleared::boolean, false) as cleared,
        reports.fault
    from reports
    left join codes as fisheries on fisheries.kind = 'fishery' and reports.fishery = fisheries.code
    left join codes as species on species.kind = 'species' and reports.species = species.code
    left join codes as regions on regions.kind = 'region' and reports.region = regions.code
)

{{ mark_copies('typed', key='fishery, species, region, year', content='dead_discards, cv') }}
