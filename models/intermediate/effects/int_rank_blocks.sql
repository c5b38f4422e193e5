{{ config(materialized='ephemeral', tags=['needs_observer_effects']) }}

-- Had a block's observed trips been drawn at random, their `excess` of rank would be 0 on average,
-- with a variance of weight × score_variance.

with vessels as (
    select
        *,
        sum(observed) over of_cell / sum(trips) over of_cell as coverage
    from {{ ref('int_vessel_ranks') }}
    window of_cell as (partition by cell, metric_number)
),

cells as (
    select
        fishery,
        year,
        cell,
        metric_number,
        max(commonest) as commonest,
        sum(trips)::bigint as trips,
        sum(observed)::bigint as observed,
        sum(scores) as scores,
        sum(score_squares) as score_squares,
        sum(observed_scores) as observed_scores,
        sum(total) as total,
        sum(squares) as squares,
        sum(observed_total) as observed_total
    from vessels
    group by all
),

blocks as (
    select 'fleet' as test, * from cells
    union all by name
    select 'within' as test, * from vessels
    where vessel is not null
),

-- There, most observed trips would pass for unobserved.
unlinked_years as (
    select fishery, year from {{ ref('int_link_years') }}
    where few_link
)

select
    blocks.*,
    unlinked_years.year is null as is_linked,
    observed * (trips - observed) / trips as weight,
    is_linked and weight > 0 as is_used,
    (trips * observed_scores - observed * scores) / trips as excess,
    (trips * score_squares - scores * scores) / nullif(trips * (trips - 1), 0) as score_variance,
    greatest(squares - total * total / trips, 0) / nullif(trips - 1, 0) as value_variance,
    observed_total / nullif(observed, 0) as mean_observed,
    (total - observed_total) / nullif(trips - observed, 0) as mean_unobserved
from blocks
left join unlinked_years using (fishery, year)
