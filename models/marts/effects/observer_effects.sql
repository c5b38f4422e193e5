{{ config(tags=['needs_observer_effects']) }}

with tests as (
    select * from {{ ref('int_rank_tests') }}
    inner join {{ ref('int_metrics') }} using (metric_number)
),

-- A column that vessels seldom change, such as their length, describes the vessel and not the trip.
of_vessels as (
    select fishery, metric from tests
    where test = 'within' and year is null and seldom_varies and not is_built_in
),

applied as (
    select
        tests.* exclude (z, percent, percent_se, is_testable),
        test <> 'within' or of_vessels.metric is null as applies,
        if(applies, tests.z, null) as z,
        if(applies, tests.percent, null) as percent,
        if(applies, tests.percent_se, null) as percent_se,
        coalesce(
            bool_or(is_testable) filter (test = 'fleet') over (partition by fishery, year, metric),
            false
        ) as testable
    from tests
    left join of_vessels using (fishery, metric)
),

p_values as (
    select *, {{ normal_p('z') }} as p from applied
),

-- The metrics of a test share its 5%. A test that had nothing to compare has not passed.
alarms as (
    select
        *,
        count(p) filter (testable) over (partition by test, fishery, year) as metrics_tested,
        if(
            pairs is null and p is null, null, (testable and p * metrics_tested < 0.05) is true
        ) as alarm
    from p_values
)

select
    fleet.fishery,
    fleet.year,
    fleet.metric,
    fleet.trips::bigint as trips,
    fleet.observed::bigint as observed_trips,
    fleet.mean_observed,
    fleet.mean_unobserved,
    fleet.testable,
    fleet.percent as fleet_percent,
    fleet.percent_se as fleet_percent_se,
    fleet.z as fleet_z,
    fleet.p as fleet_p,
    fleet.alarm as fleet_alarm,
    coalesce(own.pairs, 0)::bigint as within_pairs,
    own.percent as within_percent,
    own.percent_se as within_percent_se,
    own.z as within_z,
    own.p as within_p,
    own.alarm as within_alarm,
    draw.p as vessel_p,
    draw.alarm as vessel_alarm
from alarms as fleet
{% for name, test in [('own', 'within'), ('draw', 'vessel')] %}
    left join alarms as {{ name }}
        on
            {{ name }}.test = '{{ test }}'
            and (fleet.fishery, fleet.metric) = ({{ name }}.fishery, {{ name }}.metric)
            and fleet.year is not distinct from {{ name }}.year
{% endfor %}
where fleet.test = 'fleet'
order by fleet.fishery asc, fleet.year asc nulls first, fleet.metric_number asc
