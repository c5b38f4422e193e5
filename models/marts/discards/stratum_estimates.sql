{{ config(tags=['needs_strata']) }}

with pools as (
    select
        pool,
        concat_ws(
            ', ',
            if(region = 'combined', 'all regions', region),
            case
                when first_year is null then 'all years'
                when first_year = last_year then first_year::varchar
                else format('{} to {}', first_year, last_year)
            end,
            nullif(array_to_string(list_transform(
                json_keys(stratum), lambda name: name || ' ' || json_extract_string(stratum, name)
            ), ', '), '')
        ) as words
    from {{ ref('int_pools') }}
)

select
    cells.fishery,
    kinds.species,
    kinds.fate,
    cells.region,
    cells.year,
    cells.stratum,
    methods.method,
    cells.effort,
    cells.rung,
    coalesce(rates.n, 0) as n,
    coalesce(rates.m, 0) as m,
    coalesce(rates.trips, 0) as trips,
    rates.rate,
    if(settings.expand = 'all' or counted.cell is null, 0, counted.animals)
    + if(cells.expanded_effort = 0, 0, rates.rate * cells.expanded_effort / fisheries.rate_per)
        as discards,
    pools.words as pool,
    cells.is_thin is not false as is_thin,
    if(counted.cell is null, 0, counted.animals) as observed,
    case
        when cells.effort is null then 'No estimate: its row of annual_effort was rejected.'
        when discards is null and observed is null then {{ unweighed_note() }}
        when cells.expanded_effort = 0 then null
        when cells.rung is null then 'No estimate: a value is empty, and no rung ignores it.'
        when cells.pool is null then 'No estimate: even the last rung has no observed set.'
        else rates.failure
    end as note,
    rates.largest_set_share,
    fisheries.rate_per::integer as rate_per,
    fisheries.effort_unit,
    kinds.catch_unit
from {{ ref('int_cell_rungs') }} as cells
cross join {{ ref('int_species_fates') }} as kinds
cross join {{ design_methods() }}
cross join {{ settings('expand') }} as settings
inner join {{ ref('stg_fisheries') }} as fisheries using (fishery)
left join {{ ref('int_rates') }} as rates
    on cells.pool = rates.pool and kinds.kind = rates.kind and methods.method = rates.method
left join pools on cells.pool = pools.pool
left join {{ ref('int_cell_counts') }} as counted
    on cells.cell = counted.cell and kinds.kind = counted.kind
order by all
