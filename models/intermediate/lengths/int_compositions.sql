{{ config(tags=['needs_lengths']) }}

-- Each row of discard_sizes, with what was measured in its own cells and what it must borrow.

with cells as (
    select * replace (unnest(list_distinct([region, 'combined'])) as region)
    from {{ ref('int_length_cells') }}
),

errors as (
    select * from {{ ref('int_totals') }}
    where quantity = 'discards'
),

visits as (
    select part, trip_key, sum(measured) as measured, min(share_covered) as share_covered
    from {{ ref('int_length_samples') }}
    group by all
),

measured as (
    select
        fishery_year,
        region,
        count(distinct trip_key) as trips_measured,
        sum(measured) as animals_measured
    from visits
    inner join cells using (part)
    where cells.discards is distinct from 0
    group by all
),

covered as (
    select part, min(share_covered) as share_covered from visits
    group by all
),

sums as (
    select
        fishery_year,
        fishery,
        species,
        region,
        year,
        {{ strict_sum('discards') }} as in_cells,
        coalesce(sum(discards) filter (share_covered is null), 0) as to_borrow,
        sum(discards * (1 - coalesce(share_covered, 0))) / nullif(in_cells, 0) as share_borrowed
    from cells
    left join covered using (part)
    group by fishery_year, fishery, species, region, year
)

select
    (row_number() over (order by sums.fishery_year, region) - 1)::integer as composition,
    sums.*,
    totals.discards,
    coalesce(measured.trips_measured, 0) as trips_measured,
    coalesce(measured.animals_measured, 0) as animals_measured,
    -- Only then do the cells' shifts give the whole error of the total.
    coalesce(
        (settings.method, settings.expand) = ('ratio', 'all')
        and totals.has_own_rate
        and abs(totals.discards - in_cells) <= 1e-9 * in_cells,
        false
    ) as is_plain,
    sqrt(errors.sampling_variance + errors.years_variance) as standard_error
from sums
inner join {{ ref('int_length_totals') }} as totals using (fishery, species, region, year)
left join errors using (fishery, species, region, year)
left join measured using (fishery_year, region)
cross join {{ settings('method', 'expand') }} as settings
