-- How observers were placed: on how many vessels, and how far from trips drawn at random.

with parts as (
    select * from {{ ref('int_plan_parts') }}
),

vessel_years as (
    select
        observed.*,
        parts.fishery,
        sum(trips) over (partition by part, year) as trips_in_year,
        max(trips) over (partition by fishery, year, vessel) as trips_in_fishery
    from {{ ref('int_plan_vessel_years') }} as observed
    inner join parts using (part)
),

-- A trip's `company` is the observed trips of its vessel in its year, itself among them.
observed as (
    select
        part,
        count(distinct vessel) as observed_vessels,
        count(*) as vessel_years,
        count(*) - count(distinct year) as comparisons_within_years,
        sum(trips * trips) / sum(trips) as company,
        sum(trips * trips_in_fishery) / sum(trips) as company_in_fishery,
        sum(trips * trips_in_year) / sum(trips) as sample_size
    from vessel_years
    group by all
),

fleets as (
    select fishery, region, avg(vessels) as vessels, avg(even_vessels) as even_vessels
    from {{ ref('int_plan_logbook_vessels') }}
    semi join {{ ref('int_plan_cells') }} using (fishery, year)
    inner join {{ ref('fishing_effort') }} using (fishery, region, year)
    where effort_source = 'logbook'
    group by all
),

measured as (
    select
        parts.*,
        observed.* exclude (part),
        vessel_years / years as vessels_now,
        -- A logbook with far fewer vessels than the observers met does not name them truly.
        if(fleets.vessels < vessels_now / 2, null, fleets.vessels) as fleet_vessels,
        sample_size / nullif(fleet_trips, 0) as coverage,
        1 + sample_size / fleets.even_vessels - coverage as company_at_random,
        -- 0 for trips drawn at random, and 1 for whole vessels or where the fleet's are unknown.
        case
            when company = 1 then 0
            when fleet_vessels is null or coverage is null or coverage >= 1 then 1
            else
                least(
                    greatest((company - company_at_random) / (1 - coverage) / (company - 1), 0), 1
                )
        end as own_clustering
    from parts
    left join observed using (part)
    left join fleets using (fishery, region)
),

wholes as (
    select fishery, part as whole, own_clustering as whole_clustering from measured
    where region = 'combined' and stratum = '{}'
)

select
    measured.* replace (
        coalesce(observed_vessels, 0) as observed_vessels,
        coalesce(vessels_now, 0) as vessels_now
    ),
    whole,
    units.sampling_unit,
    if(stratum = '{}', own_clustering, whole_clustering) as clustering,
    -- A trip's fellows on its vessel, beyond those that a random draw would give it. Errors of
    -- strata that share a vessel add up, so an allocation counts fellows in the other strata too.
    clustering * (company - 1) as fellows,
    whole_clustering * (company_in_fishery - 1) as fellows_in_fishery,
    1 + clustering * (observed_trips / vessel_years - 1) as trips_per_vessel,
    -- Vessels are compared within their years, unless that loses over half of the comparisons.
    2 * comparisons_within_years >= observed_vessels - 1 as is_within_years,
    least(if(is_within_years, comparisons_within_years, null), observed_vessels - 1)
        as degrees_of_freedom
from measured
inner join wholes using (fishery)
inner join {{ ref('int_sampling_units') }} as units using (fishery)
