select members.part, sets.trip_key, sum(sets.effort) as effort
from {{ ref('int_cell_sets') }} as sets
inner join {{ ref('int_plan_cells') }} as members using (cell)
group by all
