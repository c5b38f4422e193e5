with cells as (
    select fishery, region, year, {{ strict_sum('effort') }} as effort
    from {{ ref('int_cells') }}
    where is_estimated
    group by all
),

effort as (
    select fishery, region, year, effort from {{ ref('fishing_effort') }}
    qualify region <> 'combined' or count(*) over (partition by fishery, year) = 1
)

select * from effort
full join cells using (fishery, region, year)
where
    (effort.effort is null) <> (cells.effort is null)
    or abs(effort.effort - cells.effort) > 1e-9 * effort.effort
