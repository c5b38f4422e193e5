{{ config(materialized='ephemeral', tags=['needs_observer_effects']) }}

with blocks as (
    select * from {{ ref('int_rank_blocks') }}
),

sums as (
    select
        test,
        fishery,
        year,
        metric_number,
        sum(trips) as trips,
        sum(observed) as observed,
        sum(observed_total) / nullif(sum(observed), 0) as mean_observed,
        sum(total - observed_total) / nullif(sum(trips - observed), 0) as mean_unobserved,
        count(*) filter (score_variance > 0) < 0.1 * count(*) filter (trips > 1) as seldom_varies,
        sum(least(observed, trips - observed)) filter (is_used) as pairs,
        sum(observed * (trips - commonest) / trips) filter (is_used) >= 5 - 1e-9 as is_testable,
        sum(excess) filter (is_used)
        / nullif(sqrt(sum(weight * score_variance) filter (is_used)), 0) as z,
        nullif(abs(sum(weight * blocks.mean_unobserved) filter (is_used)), 0) as base,
        100 * sum(weight * (blocks.mean_observed - blocks.mean_unobserved)) filter (is_used) / base
            as percent,
        100 * sqrt(sum(weight * value_variance) filter (is_used)) / base as percent_se
    from blocks
    group by test, fishery, metric_number, rollup (year)
),

-- Each vessel's part of the fleet's excess, and how far it mixes both kinds of trip.
vessels as (
    select
        fishery,
        year,
        metric_number,
        sum(observed_scores - coverage * scores) as part,
        sum(weight) as mixing,
        sum(coverage * (1 - coverage) * (trips - 1)) as mixing_at_random
    from blocks
    where test = 'within' and is_linked and coverage > 0 and coverage < 1
    group by fishery, metric_number, vessel, rollup (year)
),

-- Where observers keep to some vessels, a draw of few vessels differs from the fleet by luck. So
-- the vessels' parts get a t test, which is put on the scale of z.
draws as (
    select
        'vessel' as test,
        fishery,
        year,
        metric_number,
        sum(part) ^ 2 / nullif(count(*) * sum(part ^ 2), 0) as agreement,
        if(
            agreement is null,
            null,
            sign(sum(part)) * sqrt(-(count(*) - 1.5) * ln(1 - least(agreement, 1 - 1e-12)))
        ) as z
    from vessels
    group by fishery, year, metric_number
    having sum(mixing) < 0.5 * sum(mixing_at_random) and count(*) > 1
)

select * from sums  -- noqa: AM07
union all by name
select * from draws
