{{ config(materialized='ephemeral') }}

-- A year of annual_effort that may be in pounds. It has no trips to go by, so it can be told from
-- a good year only where the other years are steady.

with years as (
    select
        fishery,
        effort_unit,
        year,
        count(distinct region) as regions,
        ln(coalesce(sum(effort) filter (region <> 'combined'), sum(effort))) as log_effort
    from {{ ref('int_given_effort') }}
    inner join {{ ref('stg_fisheries') }} using (fishery)
    where
        effort > 0
        and regexp_matches(lower(effort_unit), 'kg|kilo|ton|weight|wt|land|kept|catch|(^|_)m?t$')
    group by all
),

steps as (
    select
        *,
        log_effort - lag(log_effort) over by_year as rise,
        log_effort - lead(log_effort) over by_year as fall,
        regions = min(regions) over (by_year rows between 1 preceding and 1 following)
            as has_no_more_regions
    from years
    window by_year as (partition by fishery order by year)
),

spikes as (
    select
        *,
        least(rise, fall) as height,
        count(rise) over series - 1 as other_steps,
        -- Without this year, its two steps would be one.
        sum(rise ^ 2) over series - coalesce(2 * rise * fall, rise ^ 2, fall ^ 2) as other_squares
    from steps
    window series as (partition by fishery)
)

select
    'effort_jumps' as check_name,
    1 as rows_affected,
    format(
        'annual_effort of {} has {:.1f} times the {} in {} that it has in the years beside it, as '
        || 'pounds would', fishery, exp(height), effort_unit, year
    ) as detail
from spikes
where
    has_no_more_regions
    and other_steps > 0
    and height between ln(1.8) and ln(2.7)
    and height ^ 2 > 16 * other_squares / other_steps * (1 + 2 / other_steps)
