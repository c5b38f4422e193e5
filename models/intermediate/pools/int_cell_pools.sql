-- The pool that each rule gives each cell, and the part of that pool which is of the cell's year.

with named as (
    select
        cells.cell,
        rules.pooling,
        rules.rung,
        spans.is_own_year,
        cells.fishery,
        if('region' in rules.ignored, 'combined', cells.region) as region,
        -- Patching a key with null removes it.
        json_merge_patch(
            cells.stratum,
            map(rules.ignored, list_transform(rules.ignored, lambda name: null))::json
        )::varchar as kept,
        cells.year,
        case
            when spans.is_own_year then 0
            when 'year' not in rules.ignored then rules.years_within
        end as years_within
    from {{ ref('int_cells') }} as cells
    cross join {{ ref('int_pool_rules') }} as rules
    cross join (values (false), (true)) as spans (is_own_year)
    -- A cell with an empty value has no pool until that is ignored.
    where not json_contains(kept, 'null')
)

select
    * exclude (kept, years_within),
    kept as stratum,
    year - years_within as first_year,
    year + years_within as last_year,
    (dense_rank() over (order by fishery, region, stratum, first_year, last_year) - 1)::integer
        as pool
from named
