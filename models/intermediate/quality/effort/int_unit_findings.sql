-- Effort that is out of scale with the rest of its own feed: another unit, or a slipped digit.

with sets as (
    select set_key, trip_id, fishery, program, year, effort, has_own_unit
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

observed_trips as (
    select fishery, year, ln(sum(effort) / count(*)) as log_effort
    from sets
    where program = 'commercial' and has_own_unit
    group by fishery, year, trip_id
    having sum(effort) > 0
),

sums (fishery, year, is_logbook, trips, log_sum, log_squares) as (
    select fishery, year, true, sum(trips_with_effort), sum(log_sum), sum(log_squares)
    from {{ ref('int_trip_groups') }}
    inner join {{ ref('stg_fisheries') }} using (fishery)
    where exclusion_reason is null and has_own_unit
    group by all
    union all
    select fishery, year, false, count(*), sum(log_effort), sum(log_effort ^ 2)
    from observed_trips
    group by all
),

means as (
    select
        *,
        log_sum / trips as log_mean,
        greatest(log_squares - log_sum ^ 2 / trips, 0) as log_spread
    from sums
    where trips > 1
),

changes as (
    select
        *,
        lag(year) over by_year as year_before,
        log_mean - lag(log_mean) over by_year as change,
        sum(trips - 1) over feed as degrees_of_freedom,
        -- The last factor widens it much as Student's t would, where trips are few.
        sqrt(
            sum(log_spread) over feed / degrees_of_freedom
            * (1 / trips + 1 / lag(trips) over by_year) * (1 + 8 / degrees_of_freedom)
        ) as error
    from means
    window
        feed as (partition by fishery, is_logbook),
        by_year as (partition by fishery, is_logbook order by year)
),

-- Pounds are only 2.2 times kilograms, which is no odd size for a trip. But a real change in the
-- size of trips shows in both feeds, and a change of unit in one.
lone_changes as (
    select own.*
    from changes as own
    left join changes as other
        on
            own.fishery = other.fishery
            and (own.year, own.year_before) = (other.year, other.year_before)
            and own.is_logbook <> other.is_logbook
    where
        abs(own.change) > ln(1.8)
        and abs(own.change) > if(own.is_logbook, 3, 4) * own.error
        and if(own.is_logbook, coalesce(other.change, 0), other.change) / own.change < 0.5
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
    'effort_jumps',
    1,
    format(
        '{} of {} has {:.2g} times the {} in {} that it had in {}, and {} no such change',
        if(is_logbook, 'a logbook trip', 'an observed set'), fishery, exp(change), effort_unit,
        year, year_before, if(is_logbook, 'the observers saw', 'the logbook has')
    )
from lone_changes
inner join {{ ref('stg_fisheries') }} using (fishery)
union all
select
    'dominant_sets',
    1,
    format(
        '{}: {:,.0f} hooks, where {:,.0f} is usual, are {:.0f}% of those observed in {} in {}',
        {{ place_of_key('set_key') }}, largest::double, usual,
        100 * largest / all_effort, fishery, year
    )
from largest_sets
