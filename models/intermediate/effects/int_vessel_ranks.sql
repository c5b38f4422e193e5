{{ config(materialized='ephemeral', tags=['needs_observer_effects']) }}

with trips as (
    select * exclude (trip_id) from {{ ref('int_compared_trips') }}
),

metrics as (
    select * from {{ ref('int_metrics') }}
),

cells as (
    select distinct cell, fishery, year from trips
),

measured as not materialized (
    {% for name in built_in_metrics().split() %}
        select
            cell,
            vessel,
            is_observed,
            {{ loop.index }} as metric_number,
            {{ name }}::double as value
        from trips
        where value is not null and exists (select 1 from metrics where metric = '{{ name }}')
        union all
    {% endfor %}
    select cell, vessel, is_observed, metric_number, others[metric] as value from trips
    inner join metrics on not is_built_in
    where value is not null
),

ties as (
    select cell, metric_number, value, count(*) as tied from measured
    group by all
),

-- A join, and a running sum of doubles, are quicker than two windows over integers.
sizes as (
    select cell, metric_number, sum(tied)::double as ranked from ties
    group by all
),

-- Twice the distance of a mean rank from the middle is the number of trips below less the number
-- above. Whole numbers keep every sum exact.
scores as (
    select ties.*, (2 * sum(tied::double) over up_to_here - tied - ranked)::bigint as score
    from ties
    inner join sizes using (cell, metric_number)
    window up_to_here as (partition by cell, metric_number order by value rows unbounded preceding)
),

sums as (
    select
        cell,
        metric_number,
        vessel,
        count(*) as trips,
        count_if(is_observed) as observed,
        max(tied) as commonest,
        sum(score) as scores,
        sum(score * score) as score_squares,
        sum(if(is_observed, score, 0)) as observed_scores,
        sum(value) as total,
        sum(value * value) as squares,
        sum(if(is_observed, value, 0)) as observed_total
    from measured
    inner join scores using (cell, metric_number, value)
    group by all
)

select * from cells
inner join sums using (cell)
