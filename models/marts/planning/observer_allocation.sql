with parts as (
    select * from {{ ref('int_plan_placement') }}
),

totals as (
    select
        fishery,
        string_agg(distinct species, ', ' order by species) filter (is_unweighed) as unweighed
    from {{ ref('int_plan_notes') }}
    group by all
),

planned as (
    select
        strata.*,
        allocated.trips,
        notes.species,
        notes.fate,
        lenders.trips_per_vessel as lender_trips_per_vessel,
        lenders.observed_trips < 2 or lenders.trip_effort is null as is_minimum,
        strata.observed_trips = 0 as is_unobserved,
        case
            when is_minimum
                then 'Only the minimum: too little was observed to show how trips differ.'
            when strata.lender <> strata.part
                then format(
                    '{}, so it is taken to be like {}.',
                    if(is_unobserved, 'Never observed in these years', 'Thinly observed'),
                    if(lenders.region = 'combined', 'the whole fishery', 'the rest of its region')
                )
        end as of_sample,
        -- Strata can leave a larger error than the whole fishery, whose own note says the rest.
        case
            when
                needs.cv_allocated > needs.target_cv * (1 + 1e-6)
                and needs.least_cv <= needs.target_cv
                then 'Out of reach: not even every trip, watched as now, meets the target.'
        end as of_reach,
        notes.doubts,
        'Leaves out what has no known weight: ' || totals.unweighed || '.' as of_weights
    from parts as strata
    inner join parts as lenders on strata.lender = lenders.part
    left join totals on strata.fishery = totals.fishery
    left join {{ ref('allocated_trips') }} as allocated on strata.part = allocated.part
    left join {{ ref('int_plan_notes') }} as notes
        on strata.whole = notes.part and allocated.limiting_kind = notes.kind
    left join {{ ref('coverage_needs') }} as needs
        on
            (strata.fishery, notes.species, notes.fate, 'combined')
            = (needs.fishery, needs.species, needs.fate, needs.region)
    where strata.is_allocated
)

select
    fishery,
    region,
    stratum,
    trips,
    nullif(fleet_trips, 0) as fleet_trips,
    trips_now,
    trips / planned.fleet_trips as coverage,
    species as limiting_species,
    fate as limiting_fate,
    case
        when trips is null then 'No plan: the number of the fleet''s trips is unknown.'
        else nullif(concat_ws(' ', of_sample, of_reach, doubts, of_weights, fleet_note), '')
    end as note,
    {{ vessels_for('trips', 'planned.fleet_trips', 'lender_trips_per_vessel') }} as vessels
from planned
order by all
