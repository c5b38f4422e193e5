with current_totals as (
    select 'low' as scenario, * from {{ ref('scenario_low') }}
    union all
    select 'base' as scenario, * from {{ ref('scenario_base') }}
    union all
    select 'high' as scenario, * from {{ ref('scenario_high') }}
),

paired as (
    select
        scenario,
        species,
        region,
        year,
        previous_totals.dead_discards as previous_dead_discards,
        current_totals.dead_discards as current_dead_discards,
        previous_totals.live_discards as previous_live_discards,
        current_totals.live_discards as current_live_discards,
        previous_totals.total_dead as previous_total_dead,
        current_totals.total_dead as current_total_dead,
        max(greatest(current_totals.dead_discards, current_totals.live_discards))
        filter (scenario = 'base') over (partition by species) as scale
    from current_totals
    full join {{ ref('stg_previous_totals') }} as previous_totals
        using (scenario, species, region, year)
)

select
    * exclude (scale),
    current_total_dead - previous_total_dead as change,
    current_total_dead / nullif(previous_total_dead, 0) - 1 as relative_change
from paired
where
    (select count(*) > 1 from {{ ref('stg_refreshes') }})
    and (
        {{ has_moved('previous_total_dead', 'current_total_dead', 'scale') }}
        or {{ has_moved('previous_dead_discards', 'current_dead_discards', 'scale') }}
        or {{ has_moved('previous_live_discards', 'current_live_discards', 'scale') }}
    )
order by all
