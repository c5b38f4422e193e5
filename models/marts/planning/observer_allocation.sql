with parts as (
    select * from {{ ref('int_plan_parts') }}
)

select
    strata.fishery,
    strata.region,
    strata.stratum,
    allocated.trips,
    nullif(strata.fleet_trips, 0) as fleet_trips,
    strata.trips_now,
    allocated.trips / strata.fleet_trips as coverage,
    kinds.species as limiting_species,
    kinds.fate as limiting_fate,
    case
        when allocated.trips is null then 'No plan: the number of the fleet''s trips is unknown.'
        when lenders.observed_trips < 2 or lenders.trip_effort is null
            then 'Only the minimum: too little was observed to show how trips differ.'
        when strata.lender <> strata.part
            then format(
                '{}, so it is taken to be like {}.',
                if(strata.observed_trips = 0, 'Never observed in these years', 'Thinly observed'),
                if(lenders.region = 'combined', 'the whole fishery', 'the rest of its region')
            )
    end as note
from parts as strata
inner join parts as lenders on strata.lender = lenders.part
left join {{ ref('allocated_trips') }} as allocated on strata.part = allocated.part
left join {{ ref('int_species_fates') }} as kinds on allocated.limiting_kind = kinds.kind
where strata.is_allocated
order by all
