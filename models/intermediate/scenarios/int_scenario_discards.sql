{{ config(materialized='view') }}

with settings as (
    select * from {{ settings('method', 'pooling', 'back_calculate_from') }}
),

reported as (
    select species, region, fishery, year, dead_discards from {{ ref('int_reported_discards') }}
),

scenarios (scenario) as (
    values ('low'), ('base'), ('high')
),

estimated as (
    select
        scenario,
        species,
        region,
        fishery,
        fate,
        year,
        case scenario
            when 'low' then coalesce(lower_95, discards)
            when 'base' then discards
            when 'high' then coalesce(upper_95, discards)
        end as discards
    from {{ ref('discard_estimates') }}
    inner join settings using (method, pooling)
    cross join scenarios
),

first_three_years as (
    select * from estimated
    qualify
        row_number() over (partition by scenario, species, region, fishery, fate order by year) <= 3
),

starts as (
    select
        scenario,
        species,
        region,
        fishery,
        fate,
        min(year) as first_year,
        {{ strict_sum('discards') }} / count(*) as discards
    from first_three_years
    group by all
),

-- A straight line from 0 in back_calculate_from to that mean in the first estimated year.
back_calculated as (
    select
        starts.* exclude (first_year, discards),
        earlier.year::integer as year,
        starts.discards
        * (earlier.year - settings.back_calculate_from)
        / (starts.first_year - settings.back_calculate_from) as discards
    from starts
    cross join settings
    inner join range(1800, 2200) as earlier (year)
        on settings.back_calculate_from <= earlier.year and starts.first_year > earlier.year
),

by_fate as (
    select 'estimated' as basis, * from estimated
    union all by name
    select 'back_calculated' as basis, * from back_calculated
    union all by name
    select 'observed' as basis, scenarios.scenario, research.* exclude (observed_sets, catch_unit)
    from {{ ref('research_discards') }} as research
    cross join scenarios
)

select
    scenario,
    species,
    region,
    fishery,
    basis,
    year,
    sum(discards) filter (fate = 'dead') as dead_discards,
    sum(discards) filter (fate = 'live') as live_discards
from by_fate
group by all
union all by name
-- Such reports count dead discards only, so they add no live ones.
select scenarios.scenario, 'reported' as basis, reported.*, 0 as live_discards
from reported
cross join scenarios
