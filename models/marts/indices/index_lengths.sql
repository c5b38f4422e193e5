{{ config(tags=['needs_indices']) }}

with indices_with_animals as (
    select index_name from {{ ref('stg_indices') }}
    where bin_width is not null
),

years as (
    select
        index_name,
        year,
        count(*) as n,
        sum(catch) as catch,
        sum(young)::bigint as young,
        {{ count_vessels() }} as vessels
    from {{ ref('int_index_used_rows') }}
    semi join indices_with_animals using (index_name)
    group by index_name, year
),

lengths as (
    select
        index_name,
        year,
        count(*) as measured,
        min(length) as min_length,
        max(length) as max_length,
        avg(length) as mean_length,
        stddev_samp(length) as sd_length,
        {{ count_vessels() }} as vessels
    from {{ ref('int_index_lengths') }}
    group by index_name, year
)

select
    index_name,
    year,
    years.n,
    years.catch,
    years.young,
    coalesce(lengths.measured, 0) as measured,
    lengths.min_length,
    lengths.max_length,
    lengths.mean_length,
    lengths.sd_length,
    if(lengths.measured is null, years.vessels, lengths.vessels) as vessels
from years
left join lengths using (index_name, year)
order by index_name, year
