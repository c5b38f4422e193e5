with paired as (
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
    from {{ ref('discard_estimates') }} as current_estimates
    full join {{ ref('stg_previous_estimates') }} as previous_estimates
        using (fishery, species, fate, region, method, pooling, year)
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
