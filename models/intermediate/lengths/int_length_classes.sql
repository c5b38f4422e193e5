{{ config(tags=['needs_lengths']) }}

-- Each measured cell's composition, scaled to the discards that it stands for: its own, and a
-- share of those of the year's cells without lengths.

with compositions as (
    select * from {{ ref('int_compositions') }}
),

classes as (
    select
        part,
        sex,
        bin,
        sum(animals * animal_catch) as caught,
        sum(animals * length) as length_sum,
        sum(animals * animal_weight) as weight_sum,
        coalesce(sum(animals) filter (animal_weight is not null), 0) as with_weight,
        sum(animals) as animals
    from {{ ref('int_raised_lengths') }}
    group by all
),

catches as (
    select part, sum(caught) as caught from classes
    group by all
),

measured_cells as (
    select
        cells.*,
        catches.caught,
        cells.discards / sum(cells.discards) over (partition by cells.fishery_year) as donor_share
    from {{ ref('int_length_cells') }} as cells
    inner join catches using (part)
    where cells.discards > 0
),

mixes as (
    select
        compositions.composition,
        cells.part,
        if(compositions.region in (cells.region, 'combined'), cells.discards, 0)
        + compositions.to_borrow * cells.donor_share as stands_for,
        -- The last factor is 1, unless `combined` has a rate of its own.
        stands_for / cells.caught * (compositions.discards / compositions.in_cells) as scale
    from compositions
    inner join measured_cells as cells using (fishery_year)
    where stands_for > 0 and compositions.discards > 0 and compositions.in_cells > 0
)

select
    mixes.composition,
    classes.sex,
    classes.bin,
    sum(scale * classes.animals) as animals,
    sum(scale * classes.length_sum) as length_sum,
    sum(scale * classes.weight_sum) as weight_sum,
    sum(scale * classes.with_weight) as with_weight
from mixes
inner join classes using (part)
group by all
