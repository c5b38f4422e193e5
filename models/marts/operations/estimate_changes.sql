with current_estimates as (
    select * from {{ ref('discard_estimates') }}
),

previous_estimates as (
    select * from {{ ref('stg_previous_estimates') }}
),

paired as (
    select
        fishery,
        species,
        fate,
        region,
        method,
        pooling,
        year,
        previous_estimates.discards as previous_discards,
        current_estimates.discards as current_discards,
        max(current_discards) over (partition by fishery, species, method, pooling) as scale
    from current_estimates
    full join previous_estimates using (fishery, species, fate, region, method, pooling, year)
)

select
    * exclude (scale),
    current_discards - previous_discards as change,
    current_discards / nullif(previous_discards, 0) - 1 as relative_change
from paired
where
    (select count(*) > 1 from {{ ref('stg_refreshes') }})
    and {{ has_moved('previous_discards', 'current_discards', 'scale') }}
order by all
