{{ config(materialized='ephemeral') }}

-- How much of the fleet's effort has no rate of its own. It matters if strata feed the totals.

with in_use as (
    select is_stratified from {{ settings('is_stratified') }}
),

years as (
    select
        fishery,
        year,
        sum(effort) as effort,
        sum(effort) filter (pool is null) as without_rate,
        sum(effort) filter (pool is not null and is_thin) as thin,
        sum(effort) filter (json_contains(stratum, 'null')) as unplaced,
        min(region || ' ' || stratum) filter (pool is null) as example
    from {{ ref('int_cell_rungs') }}
    where expanded_effort > 0
    group by all
),

-- A value that only one side has is often two spellings of one.
by_values as (
    select
        fishery,
        entry.key as name,
        json_extract_string(entry.value, '$') as value,
        sum(n) as n,
        sum(effort) as effort
    from {{ ref('int_cells') }}
    cross join json_each(stratum) as entry
    group by all
),

unmatched as (
    select
        fishery,
        name,
        string_agg(value, ', ' order by value) filter (n = 0) as only_fished,
        string_agg(value, ', ' order by value) filter (effort = 0) as only_observed,
        count(*) filter (n = 0) as value_count
    from by_values
    where value is not null
    group by all
),

-- Rows of annual_effort stand for the whole region and year, so a cell they lack has no effort.
given as (
    select fishery, region, year from {{ ref('int_cells') }}
    semi join {{ ref('int_given_effort') }} using (fishery, region, year)
    where has_effort
    group by all
    having not bool_or(json_contains(stratum, 'null'))
),

witnessed as (
    select 'observed' as witness, fishery, region, year, stratum, counted_effort as effort
    from {{ ref('int_cells') }}
    union all
    select 'logbook', fishery, region, year, stratum, effort
    from {{ ref('int_trip_groups') }}
    inner join {{ ref('int_strata') }} using (by_text, month)
    where exclusion_reason is null
),

not_given as (
    select
        fishery,
        year,
        witness,
        sum(witnessed.effort) filter (has_effort is not true) / sum(witnessed.effort) as share,
        min(region || ' ' || stratum) filter (has_effort is not true) as example
    from witnessed
    inner join given using (fishery, region, year)
    left join {{ ref('int_cells') }} using (fishery, region, year, stratum)
    where witnessed.effort > 0 and not json_contains(stratum, 'null')
    group by fishery, region, year, witness
),

findings (check_name, rows_affected, detail, is_minor) as (
    select
        'cells_without_a_rate',
        count(*),
        format(
            '{} in {}: {:.1f}% of the effort, such as {}',
            fishery, {{ some_years() }}, 100 * sum(without_rate) / sum(effort), min(example)
        ),
        false
    from years
    where without_rate > 0
    group by fishery
    union all
    select
        if(is_thin, 'thin_pools', 'effort_without_a_stratum'),
        count(*),
        format(
            '{} in {}: up to {:.0f}% of the effort', fishery, {{ some_years() }}, 100 * max(share)
        ),
        max(share) < 0.1
    from (
        select
            fishery,
            year,
            unnest([true, false]) as is_thin,
            unnest([thin, unplaced]) / effort as share
        from years
    ) as shares
    where share > 0
    group by fishery, is_thin
    union all
    select
        'strata_do_not_match',
        value_count,
        format(
            '{}: {} is {} only in the effort, and {} only in observer_sets',
            fishery, name, only_fished, only_observed
        ),
        false
    from unmatched
    where only_observed is not null
)

select * replace (is_minor or not (select * from in_use) as is_minor) from findings
union all
select
    'cells_not_in_annual_effort',
    count(distinct year),
    format(
        '{} in {}: up to {:.0f}% of a region''s {} effort, such as {}',
        fishery, {{ some_years() }}, 100 * max(share), witness, min(example)
    ),
    max(share) < 0.1
from not_given
where share > 0
group by fishery, witness
