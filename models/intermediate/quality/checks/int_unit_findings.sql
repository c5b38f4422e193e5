-- Effort that is out of scale with the rest of its own feed: another unit, or a slipped digit.

with sets as (
    select set_key, fishery, program, year, effort, has_own_unit
    from {{ ref('int_observer_sets') }}
    inner join {{ ref('stg_fisheries') }} using (fishery)
    where exclusion_reason is null
),

-- The last column is the largest change from one year to the next that could be real.
series (name, year, effort, is_total, largest_step) as (
    select format('annual_effort of {} {}', fishery, region), year, sum(effort), true, 200
    from {{ ref('int_given_effort') }}
    group by fishery, region, year
    union all
    select format('observers'' effort a set in {}', fishery), year, median(effort), false, 8
    from sets
    where program = 'commercial'
    group by fishery, year, has_own_unit
    having count(*) >= if(has_own_unit, 10, 3)
),

steps as (
    select
        *,
        lag(year) over by_year as year_before,
        lag(effort) over by_year as effort_before,
        greatest(effort / effort_before, effort_before / effort) > largest_step as is_step,
        count(*) over others as other_years,
        max(effort) over others as next_largest
    from series
    where effort > 0
    window
        by_year as (partition by name order by year),
        others as (
            partition by name order by year
            rows between unbounded preceding and unbounded following exclude current row
        )
),

largest_sets as (
    select
        fishery,
        year,
        max(effort) as largest,
        median(effort) as usual,
        sum(effort) as all_effort,
        max((effort, set_key))[2] as set_key
    from sets
    where not has_own_unit
    group by fishery, program, year
    having largest > 20 * usual and largest > 0.1 * all_effort
)

select
    'effort_jumps' as check_name,
    1 as rows_affected,
    format(
        '{}: {:,.10g} in {}, but {}', name, effort, year,
        if(
            is_step,
            format('{:,.10g} in {}', effort_before, year_before),
            format('at most {:,.10g} in any other year', next_largest)
        )
    ) as detail
from steps
where is_step or (is_total and other_years >= 3 and effort > 8 * next_largest)
union all
select
    'dominant_sets',
    1,
    format(
        '{}, line {}: {:,.0f} hooks, where {:,.0f} is usual, are {:.0f}% of those observed in '
        || '{} in {}',
        files.file, set_key & ((1::bigint << 40) - 1), largest::double, usual,
        100 * largest / all_effort, fishery, year
    )
from largest_sets
inner join {{ ref('stg_feed_files') }} as files on set_key >> 40 = files.file_number
