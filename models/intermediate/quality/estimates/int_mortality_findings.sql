{{ config(materialized='ephemeral') }}

with rates as (
    select * from {{ ref('int_yearly_mortality') }}
),

by_condition as (
    select species, fishery, year, list(condition) as known from rates
    group by all
    having max(condition) <> ''
),

unrated as (
    select
        species,
        fishery,
        count(*) filter (condition not in known) as row_count,
        sum(animals) filter (condition not in known) / sum(animals) as share,
        list(distinct condition order by condition) filter (condition not in known) as conditions
    from {{ ref('int_released_catch') }}
    inner join by_condition using (species, fishery, year)
    group by all
)

select
    'missing_mortality_rates' as check_name,
    count(*) as rows_affected,
    format('{} in {}', species, fishery) || case
        when bool_and(scenario = 'high')
            then
                ': only the high scenario is NULL. No live discard was seen, but its upper bound '
                || 'allows for some'
        when (species, fishery) in (select species, fishery from rates)
            then ', in ' || {{ some_years() }}
        else ''
    end as detail,
    false as is_minor
from {{ ref('catch_scenarios') }}
where live_discards > 0 and mortality_rate is null
group by species, fishery
union all
select
    'conditions_without_a_rate',
    row_count,
    format(
        '{} in {}: {:.0f}% of the live discards, with the condition {}',
        species, fishery, 100 * share,
        array_to_string(list_transform(
            conditions[:5], lambda name: if(name = '', 'left empty', '''' || name || '''')
        ), ', ')
    ),
    share <= 0.1 or conditions = ['']
from unrated
where share > 0
