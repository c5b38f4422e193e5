select
    sets.fishery,
    case
        when settings.sampling_unit <> 'auto' then settings.sampling_unit
        when count(sets.vessel_id) = count(*) then 'vessel'
        else 'trip'
    end as sampling_unit
from {{ ref('int_observer_sets') }} as sets
cross join {{ settings('sampling_unit') }} as settings
where sets.program = 'commercial' and sets.exclusion_reason is null
group by sets.fishery, settings.sampling_unit
