{{ config(materialized='ephemeral') }}

-- The share of each sum's effort whose pool has one vessel.
with fallen_back as (
    select
        pooling,
        fishery,
        region,
        year,
        sum(effort * is_by_trip::integer) / sum(effort) as share
    from {{ ref('int_sum_terms') }}
    where is_used
    group by all
),

one_vessel_fleets as (
    select fishery, year from {{ ref('int_vessel_years') }}
    group by all
    having count(distinct vessel) = 1 and count(vessel) = count(*)
)

select
    'errors_by_trip' as check_name,
    count(distinct year) as rows_affected,
    format('{}: a pool has one vessel in {}', fishery, {{ some_years() }}) as detail,
    bool_and(coalesce(share, 1) <= 0.1 or (fishery, year) in (from one_vessel_fleets)) as is_minor
from {{ ref('int_sum_errors') }}
left join fallen_back using (pooling, fishery, region, year)
semi join {{ settings('method', 'pooling', 'sampling_unit') }} using (method, pooling)
where is_by_trip
group by fishery
