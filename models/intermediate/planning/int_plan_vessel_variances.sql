{{ config(materialized='ephemeral') }}

-- The dispersions of int_plan_catches again, with each vessel's trips of a year added up first.

with vessel_years as (
    select
        observed.*,
        if(is_within_years, year, null) as span,
        trips / sum(trips) over spans as share_of_trips,
        effort / nullif(sum(effort) over spans, 0) as share_of_effort,
        -- A vessel pulls the rate towards its own, which shrinks its squared residual by this much.
        1 - sum(trips) over vessels / sum(trips) over spans as others_trips,
        1 - sum(effort) over vessels / nullif(sum(effort) over spans, 0) as others_effort
    from {{ ref('int_plan_vessel_years') }} as observed
    inner join {{ ref('int_plan_placement') }} using (part)
    where company > 1
    window spans as (partition by part, span), vessels as (partition by part, span, vessel)
),

caught as (
    select part, kind, year, vessel, sum(catch) as catch
    from {{ ref('int_plan_trip_catches') }}
    inner join {{ ref('int_plan_trips') }} using (part, trip_key)
    semi join vessel_years using (part)
    group by all
),

totals as (
    select part, kind, span, sum(catch) as total from caught
    inner join vessel_years using (part, year, vessel)
    group by all
),

residuals as (
    select
        vessel_years.part,
        totals.kind,
        (coalesce(catch, 0) - total * share_of_trips) ^ 2 / others_trips as about_mean,
        (coalesce(catch, 0) - total * share_of_effort) ^ 2 / others_effort as about_ratio
    from vessel_years
    inner join totals
        on vessel_years.part = totals.part and vessel_years.span is not distinct from totals.span
    left join caught
        on
            (vessel_years.part, totals.kind, vessel_years.year, vessel_years.vessel)
            = (caught.part, caught.kind, caught.year, caught.vessel)
    where others_effort > 1e-9
),

compared as (
    select part, sum(trips) as trips from vessel_years
    where others_effort > 1e-9
    group by all
)

select
    part,
    kind,
    sum(about_mean) / min(trips) as variance,
    sum(about_ratio) / min(trips) as residual_variance,
    sum(about_ratio) ^ 2 / nullif(sum(about_ratio ^ 2), 0) as effective_vessels
from residuals
inner join compared using (part)
group by all
