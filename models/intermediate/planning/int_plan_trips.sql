-- A trip's sampled sets stand for all its sets, as in `ratio`.

select
    members.part,
    sets.trip_key,
    min(members.year) as year,
    min({{ vessel_key('observed.vessel_id') }}) as vessel_id,
    -- A trip that names no vessel is a vessel of its own.
    coalesce('vessel ' || min({{ vessel_key('observed.vessel_id') }}), sets.trip_key::varchar)
        as vessel,
    sum(sets.weight * sets.effort) as effort,
    sum(sets.sampled_share * sets.effort) as watched_effort,
    bool_or(sets.weight > 1) as has_unsampled_sets
from {{ ref('int_cell_sets') }} as sets
inner join {{ ref('int_plan_cells') }} as members using (cell)
inner join {{ ref('int_observer_sets') }} as observed using (set_key)
group by members.part, sets.trip_key
