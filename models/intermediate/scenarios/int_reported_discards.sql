-- A rejected row makes its figure unknown, and with it every total that it is part of.

with reports as (
    select
        fishery,
        species,
        region,
        year,
        min(given.dead_discards) filter (fault is null) as dead_discards,
        coalesce(min(given.dead_discards) filter (cv is not null), 0) as with_cv,
        coalesce(min(cv * given.dead_discards) ^ 2, 0) as variance
    from {{ ref('stg_reported_discards') }} as given
    where fishery is not null and region is not null and year is not null
    group by all
),

with_combined as (
    select * from reports
    union all
    select
        fishery,
        species,
        'combined' as region,
        year,
        {{ strict_sum('dead_discards') }} as dead_discards,
        sum(with_cv) as with_cv,
        sum(variance) as variance
    from reports
    group by all
    having not bool_or(reports.region = 'combined')
)

select
    members.species,
    region,
    fishery,
    year,
    {{ strict_sum('dead_discards') }} as dead_discards,
    sum(with_cv) as with_cv,
    sum(variance) as variance
from with_combined
inner join {{ ref('stg_species_members') }} as members on with_combined.species = members.member
group by all
