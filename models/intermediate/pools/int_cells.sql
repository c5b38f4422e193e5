with fished as (
    select * from {{ ref('int_cell_effort') }}
),

observed as (
    select fishery, region, year, stratum, count(*) as n, sum(effort)::double as effort
    from {{ ref('int_observer_sets') }}
    inner join {{ ref('int_strata') }} using (by_text, month)
    where program = 'commercial' and exclusion_reason is null
    group by all
),

cells as (
    select
        fishery,
        region,
        year,
        stratum,
        coalesce(observed.n, 0) as n,
        coalesce(observed.effort, 0) as observed_effort,
        if(fished.year is null, 0, fished.effort) as effort,
        fished.year is not null as has_effort,
        bool_or(fished.year is not null) over (partition by fishery, region, year) as in_a_total
    from fished
    full join observed using (fishery, region, year, stratum)
)

select
    (row_number() over (order by fishery, region, year, stratum) - 1)::integer as cell,
    cells.* exclude (has_effort, in_a_total),
    {{ expansion('cells.effort', 'cells.observed_effort', 'settings.expand') }},
    -- What was counted belongs to the total, even in a cell that the logbook lacks.
    has_effort or (in_a_total and settings.expand = 'unobserved') as is_estimated
from cells
cross join {{ ref('stg_settings') }} as settings
