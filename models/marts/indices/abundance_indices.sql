{{ config(tags=['needs_indices']) }}

with used as (
    select * from {{ ref('int_index_used_rows') }}
),

fits as (
    select * from {{ ref('index_fits') }}
),

nominal as (
    select
        index_name,
        year,
        count(*) as n,
        count(*) filter (catch > 0) as positives,
        avg(cpue) as nominal,
        {{ count_vessels() }} as vessels
    from used
    group by index_name, year
),

years as (
    select * from fits
    where part = 'years'
),

failures as (
    select index_name, reason from fits
    where part = 'failure'
),

combined as (
    select
        nominal.*,
        years.* exclude (index_name, year, n, reason),
        coalesce(years.reason, failures.reason) as reason
    from nominal
    left join years using (index_name, year)
    left join failures using (index_name)
)

select
    index_name,
    year,
    n,
    positives,
    positives / n as frequency,
    nominal,
    -- Over the same years as scaled_index, so that the two can share a chart.
    nominal / nullif(avg(nominal) filter (index is not null) over (partition by index_name), 0)
        as scaled_nominal,
    probability,
    positive_rate,
    index,
    standard_error,
    scaled_index,
    cv,
    lower_95,
    upper_95,
    reason,
    vessels
from combined
order by index_name, year
