select
    sets.set_key,
    cells.cell,
    min(sets.set_key) over (partition by fishery, sets.trip_id) as trip_key,
    sets.effort::double as effort,
    fisheries.rate_per
from {{ ref('int_observer_sets') }} as sets
inner join {{ ref('int_strata') }} using (by_text, month)
inner join {{ ref('int_cells') }} as cells using (fishery, region, year, stratum)
inner join {{ ref('stg_fisheries') }} as fisheries using (fishery)
where sets.program = 'commercial' and sets.exclusion_reason is null
