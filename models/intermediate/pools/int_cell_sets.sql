with sets as (
    select
        *,
        min(set_key) over trip as trip_key,
        min(if(sampling_unit = 'vessel', {{ vessel_key('vessel_id') }}, null)) over trip as vessel
    from {{ ref('int_observer_sets') }}
    inner join {{ ref('int_sampling_units') }} using (fishery)
    where program = 'commercial' and exclusion_reason is null
    window trip as (partition by fishery, trip_id)
),

-- Vessels' keys are negative, so that none is also a trip's.
vessels as (
    select fishery, vessel, -1 - min(set_key) as unit_key from sets
    group by all
)

select
    sets.set_key,
    cells.cell,
    sets.trip_key,
    coalesce(vessels.unit_key, sets.trip_key) as unit_key,
    coalesce(weights.weight, 1) as weight,
    sets.effort::double as effort,
    sets.sampled_share,
    fisheries.rate_per
from sets
inner join {{ ref('int_strata') }} using (by_text, month)
inner join {{ ref('int_cells') }} as cells using (fishery, region, year, stratum)
inner join {{ ref('stg_fisheries') }} as fisheries using (fishery)
left join {{ ref('int_trip_weights') }} as weights using (fishery, region, year, stratum, trip_id)
left join vessels using (fishery, vessel)
