{{ config(materialized='ephemeral') }}

-- A trip without the species enters only through its effort, so no row is ever made for a zero.

select
    members.part,
    discards.kind,
    sets.trip_key,
    {{ strict_sum('sets.weight * discards.animals') }} as catch,
    -- The variance of that catch, were every animal that was seen a Poisson count.
    sum(sets.weight * sets.weight * discards.raised_squares) as raised_squares,
    -- What sorting only a part of each set adds to the variance of a count.
    sum(sets.weight * (discards.raised_squares - discards.animals)) as sorting_variance
from {{ ref('int_cell_discards') }} as discards
inner join {{ ref('int_cell_sets') }} as sets using (set_key)
inner join {{ ref('int_plan_cells') }} as members on discards.cell = members.cell
group by all
