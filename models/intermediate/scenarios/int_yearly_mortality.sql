with years as (
    select distinct year from {{ ref('int_scenario_discards') }}
)

select distinct species, fishery, years.year, condition, rate, rate_low, rate_high
from {{ ref('stg_post_release_mortality') }}
inner join years on years.year between first_year and last_year
where fault is null
