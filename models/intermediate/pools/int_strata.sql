-- `by_text` has a row's values of the `by` columns as written, and month 0 is an unknown month.

with written as (
    select by_text, month from {{ ref('int_trip_groups') }}
    union
    select by_text, month from {{ ref('int_observer_sets') }}
    union
    select by_text, month from {{ ref('int_given_effort') }}
),

by_columns as (
    select unnest(by_columns) as name, generate_subscripts(by_columns, 1) as position
    from {{ settings('by_columns') }}
),

valued as (
    select
        written.*,
        by_columns.*,
        nullif({{ by_values() }}[position], '') as given,
        case name
            when 'month' then coalesce(given, nullif(month, 0)::varchar)
            when 'quarter' then coalesce(ltrim(given, 'Qq'), nullif((month + 2) // 3, 0)::varchar)
            else given
        end as value
    from written
    cross join by_columns
),

keyed as (
    select *, {{ code_key('value') }} as code_key from valued
),

-- Values match as codes do, so that 1, 01 and 1.0 are one stratum.
spelled as (
    select
        * replace (
            first(value) over (partition by name, code_key order by value <> code_key, value)
                as value
        )
    from keyed
)

select
    by_text,
    month,
    to_json(map_from_entries(coalesce(
        list(row(name, value) order by position) filter (name is not null), []
    )))::varchar as stratum
from written
left join spelled using (by_text, month)
group by all
