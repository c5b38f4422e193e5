with effort as (
    select * from {{ ref('fishing_effort') }}
),

coverage as (
    select * from {{ ref('observer_coverage') }}
),

observed as (
    select * from {{ ref('int_observed_effort') }}
    where year is not null and region <> 'combined'
),

missing_mortality_rates as (
    select count(*) as rows_affected, format('{} in {}', species, fishery) as detail
    from {{ ref('catch_scenarios') }}
    where live_discards > 0 and mortality_rate is null
    group by species, fishery
),

no_reference_years as (
    select count(*) as rows_affected, format('{} {}', observed.fishery, observed.region) as detail
    from observed
    cross join {{ ref('stg_settings') }} as settings
    where observed.program = 'commercial'
    group by observed.fishery, observed.region
    having not bool_or(
        observed.year between settings.first_reference_year and settings.last_reference_year
    )
),

regional_sums as (
    select fishery, year, sum(effort) as effort from effort
    where region <> 'combined'
    group by all
),

never_observed as (
    select fishery, region from coverage
    group by all
    having sum(observed_sets) = 0
),

-- Years in which a fishery was at work, or between two such years.
active_years as (
    select fishery, region, year from observed
    union
    select fishery, region, year from {{ ref('logbook_summary') }}
    where fishery is not null and region is not null and year is not null
    union
    select fishery, region, unnest(range(min(year), max(year))) as year from effort
    where region <> 'combined'
    group by fishery, region
),

flagged_years (check_name, fishery, region, year) as (
    select 'research_effort_above_logbook', observed.fishery, observed.region, observed.year
    from observed
    left join effort using (fishery, region, year)
    where
        observed.program = 'research'
        and coalesce(effort.effort_source, 'logbook') = 'logbook'
        and observed.observed_effort > coalesce(effort.logbook_effort, 0)
    union all
    select 'years_without_observers', fishery, region, year from coverage
    anti join never_observed using (fishery, region)
    where observed_sets = 0
    union all
    select 'never_observed', fishery, region, year from effort
    semi join never_observed using (fishery, region)
    union all
    select 'years_without_effort', fishery, region, year from active_years
    anti join effort using (fishery, region, year)
    union all
    select distinct 'reported_and_estimated', fishery, region, year
    from {{ ref('int_reported_discards') }}
    semi join {{ ref('int_species_fates') }} using (species)
    semi join effort using (fishery, region, year)
    union all
    select 'combined_effort_differs', effort.fishery, effort.region, effort.year
    from effort
    inner join regional_sums using (fishery, year)
    where effort.region = 'combined' and abs(effort.effort - regional_sums.effort) >= 0.5
),

-- Consecutive years are told as one span.
runs as (
    select
        *, year - row_number() over (partition by check_name, fishery, region order by year) as run
    from flagged_years
),

spans as (
    select
        check_name,
        count(*) as rows_affected,
        format('{} {} {}', fishery, region, min(year))
        || if(count(*) > 1, ' to ' || max(year), '') as detail
    from runs
    group by check_name, fishery, region, run
)

select * from spans
union all
select 'missing_mortality_rates', * from missing_mortality_rates
union all
select 'no_reference_years', * from no_reference_years
union all
select 'trips_in_two_years', count(*), 'such as trip ' || min(trip_id)
from {{ ref('int_mixed_trips') }}
where is_in_two_years
having count(*) > 0
