-- A sheet's subtotals pass for sets and trips of their own. They go by their name, or by their sum.

{% set total = '(sub|grand)?[ _-]?(totals?|totale?s|sum)' %}
{% set is_named = '(?i)(.*[^\\pL])?' ~ total ~ '([^\\pL].*)?|all|overall' %}

with sets as (
    select
        (file_number, line) as place,
        trip_id,
        set_number,
        count(*) over trip - 1 as other_sets,
        abs(sum(effort) over trip - 2 * effort) <= 0.002 * effort
        and effort > 0
        and count(*) filter (effort > 0) over trip > 2 as is_sum
    from {{ ref('stg_observer_sets') }}
    where fault is null and not is_copy
    window trip as (partition by trip_id)
),

names as (
    select *, unnest(['set', 'trip']) as label, unnest([set_number, trip_id]) as name from sets
),

-- The only set of a trip may well be called its total.
totals as (
    select label, count(*) as row_count, min(place) as place, arg_min(name, place) as name
    from names
    where (label = 'trip' or other_sets > 0) and regexp_full_match(name, '{{ is_named }}')
    group by label
),

-- Most identifiers are numbers, or start unlike a total, which spares a large logbook.
logbook_trips as (
    select min(trip_id) as name, count(distinct trip_id) as trips
    from {{ ref('int_trip_reports') }}
    where
        not is_rejected
        and trip_id >= 'A'
        and regexp_matches(trip_id, '^(?i)(sub|grand|tot|sum|all|overall)')
        and regexp_full_match(trip_id, '{{ is_named }}')
),

sums as (
    select
        count(distinct trip_id) filter (is_sum) as trips,
        count(distinct trip_id) as all_trips,
        min(place) filter (is_sum) as place
    from sets
    where other_sets > 1 and not exists (select 1 from totals)
)

select
    if(label = 'set', 'total_rows', 'rows_like_totals') as check_name,
    row_count as rows_affected,
    format(
        '{}: {} ''{}'' is named as a sum, so others would count twice ({} such rows).',
        {{ place('place') }}, label, name, row_count
    ) || if(label = 'set', ' Remove them from both observer feeds.', '') as detail
from totals
union all
select
    'rows_like_totals',
    trips,
    format('trip ''{}'' in logbook is named as a sum, so others would count twice', name)
from logbook_trips
union all
select
    'rows_like_totals',
    trips,
    format(
        '{}: one set has the effort of all the others in {} of {} trips of several sets',
        {{ place('place') }}, trips, all_trips
    )
from sums
where trips >= greatest(0.8 * all_trips, 3)
