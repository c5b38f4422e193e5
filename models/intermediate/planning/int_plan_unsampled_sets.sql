{{ config(materialized='ephemeral') }}

-- A trip with k sampled sets of weight w has the variance w(w − 1)·k·s², where s² is that of its
-- sets about its own rate. A lone set shows no s², so it is measured against the part's rate.

with sets as (
    select * from {{ ref('int_cell_sets') }}
    where weight > 1
),

trips as (
    select
        cell,
        trip_key,
        count(*) as sampled,
        min(weight * (weight - 1)) as factor,
        sum(effort) as effort,
        sum(effort * effort) as effort_squares
    from sets
    group by all
),

catches as (
    select
        sets.cell,
        sets.trip_key,
        discards.kind,
        sum(discards.animals) as catch,
        sum(discards.animals ^ 2) as squares,
        sum(discards.animals * sets.effort) as products
    from {{ ref('int_cell_discards') }} as discards
    inner join sets using (set_key)
    group by all
),

members as (
    select * from {{ ref('int_plan_cells') }}
),

lone_sets as (
    select part, sum(factor * effort_squares) as effort_squares from trips
    inner join members using (cell)
    where sampled = 1
    group by all
),

residuals as (
    select
        *,
        catch / nullif(effort, 0) as own_rate,
        squares - 2 * own_rate * products + own_rate ^ 2 * effort_squares as about_own_rate
    from catches
    inner join trips using (cell, trip_key)
)

-- The variance at the part's rate R is squares − 2R × products + R² × effort_squares.
select
    part,
    kind,
    sum(factor * if(sampled = 1, squares, about_own_rate * sampled / (sampled - 1))) as squares,
    sum(if(sampled = 1, factor * products, 0)) as products,
    coalesce(min(lone_sets.effort_squares), 0) as effort_squares
from residuals
inner join members using (cell)
left join lone_sets using (part)
group by all
