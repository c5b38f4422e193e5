with pools as (
    select * from {{ ref('int_pools') }}
)

select
    effort.fishery,
    effort.region,
    effort.year,
    effort.effort,
    effort.effort_unit,
    fisheries.rate_per,
    {{ expansion('effort.effort', 'coalesce(own.observed_effort, 0)', 'settings.expand') }},
    own.pool as own_year_pool,
    pooled.pool as all_years_pool,
    coalesce(own.n, 0) <= 5 as is_filled
from {{ ref('fishing_effort') }} as effort
inner join {{ ref('stg_fisheries') }} as fisheries using (fishery)
cross join {{ settings('expand') }} as settings
left join pools as own
    on
        (effort.fishery, effort.region, effort.year) = (own.fishery, own.region, own.first_year)
        and own.pooling = 'annual'
left join pools as pooled
    on
        (effort.fishery, effort.region) = (pooled.fishery, pooled.region)
        and pooled.pooling = 'pooled'
