{{ config(materialized='view') }}

with sums as (
    select sum_number, pooling, fishery, region, year, bool_or(is_by_trip) as is_by_trip
    from {{ ref('int_sum_terms') }}
    group by all
),

errors as (
    select
        sums.* exclude (sum_number),
        kinds.species,
        kinds.fate,
        quantities.method,
        errors.* exclude (sum_number, quantity_number, kind, pool, year, rate)
    from {{ ref('sum_errors') }} as errors
    inner join sums using (sum_number)
    inner join {{ ref('int_sum_quantities') }} as quantities using (quantity_number)
    inner join {{ ref('int_species_fates') }} as kinds using (kind)
    union all by name
    select 'annual' as pooling, 'model' as method, totals.*
    from {{ ref('int_model_totals') }} as totals
    inner join {{ ref('int_expansions') }} as expansions using (fishery, region, year)
    where expansions.expanded_effort > 0
)

select *, {{ error_note() }} as note from errors
