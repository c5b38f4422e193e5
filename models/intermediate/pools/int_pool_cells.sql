-- A pool is a set of cells. Poolings differ only in what they ignore.

with rules (pooling, ignored) as (
    values
    ('annual', []),
    ('annual', ['region']),
    ('pooled', ['year']),
    ('pooled', ['region', 'year'])
),

members as (
    select
        cells.fishery,
        if('region' in rules.ignored, 'combined', cells.region) as region,
        if('year' in rules.ignored, null, cells.year) as year,
        rules.pooling,
        cells.cell
    from {{ ref('int_cells') }} as cells
    cross join rules
)

select (dense_rank() over (order by fishery, region, year) - 1)::integer as pool, *
from members
