-- A rejected row makes its figure unknown, and with it every total that it is part of.

with reports as (
    select
        fishery,
        species,
        region,
        year,
        min(case when fault is null then dead_discards end) as dead_discards
    from {{ ref('stg_reported_discards') }}
    where fishery is not null and region is not null and year is not null
    group by all
),

members as (
    select * from {{ ref('stg_species_members') }}
),

summed as (
    select
        fishery,
        species,
        'combined' as region,
        year,
        {{ strict_sum('dead_discards') }} as dead_discards
    from reports
    group by all
    having not bool_or(reports.region = 'combined')
),

with_combined as (
    select * from reports
    union all
    select * from summed
)

select
    members.species,
    with_combined.region,
    with_combined.fishery,
    with_combined.year,
    {{ strict_sum('with_combined.dead_discards') }} as dead_discards
from with_combined
inner join members on with_combined.species = members.member
group by all
