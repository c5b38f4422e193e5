-- Why to withhold a year's stratified figures. No cell is ever shown, but such a figure is a sum
-- of pools' rates times cells' efforts, and beside the annual one it can be solved for either.

-- Pools of different rungs that have the same cells are one pool.
create table fished_cells as
with members as (
    select pool, list(cell order by cell) as cells from warehouse.intermediate.int_pool_cells
    group by all
),

alike as (
    select pool, min(pool) over (partition by cells) as first_pool from members
)

select cell, fishery, region, year, stratum, first_pool as pool
from warehouse.intermediate.int_cell_rungs
left join alike using (pool);

-- Partial pooling tells every cell from the others.
create macro apart(cell) as if((select pooling from settings) = 'partial', cell, null);

create view kinds as
select distinct fishery, species, unnest([fate, 'kept']) as fate
from warehouse.main.observer_strata;

-- The figures that have a cell whose pool reaches into other regions, or other years.
insert into borrowing
select cells.fishery, unnest([cells.region, 'combined']), cells.year, 'regions'
from warehouse.intermediate.int_cell_rungs as cells
inner join warehouse.intermediate.int_pools as pools using (pool)
where pools.region = 'combined'
union
select fished.fishery, unnest([fished.region, 'combined']), fished.year, 'years'
from fished_cells as fished
inner join warehouse.intermediate.int_pool_cells as members using (pool)
inner join warehouse.intermediate.int_cells as lender on members.cell = lender.cell
where lender.year <> fished.year;

-- Cells that are in just the same pools cannot be told apart, and so are one block.
create table blocks as
with pools_of_cells as (
    select cell, list(pool order by pool) as pools from warehouse.intermediate.int_pool_cells
    semi join fished_cells using (pool)
    group by all
)

select used_sets.*, cell, (pools, apart(cell)) as block
from used_sets
inner join warehouse.intermediate.int_cell_sets using (set_key)
left join pools_of_cells using (cell);

-- A region and year may lend its sets if its own figures are public, and each block's could be.
insert into cell_catches by name
with thin_samples as (
    select fishery, region, year, too_few(vessel_id) as reason from blocks
    group by fishery, region, year, block
    having reason is not null
),

thin_catches as (
    select fishery, species, fate, region, year, too_few(vessel_id) as reason
    from catch_parts
    inner join blocks using (set_key)
    group by fishery, species, fate, region, year, part, block
    having reason is not null
)

select * from thin_catches
union all by name
select contained.species, thin_catches.* exclude (species)
from thin_catches
inner join contained on thin_catches.species = contained.member
union all by name
select * from thin_samples inner join kinds using (fishery);

-- The effort that each pool's rate multiplies, judged as that of a region is.
create view pool_efforts as
select effort_parts.* replace ((pool, apart(cell)) as block) from effort_parts
inner join warehouse.intermediate.int_strata using (by_text, month)
inner join fished_cells using (fishery, region, year, stratum);

insert into cell_efforts by name
select fishery, region, year, too_few(vessel_id) as reason
from behind_effort(pool_efforts)
inner join warehouse.main.fishing_effort using (fishery, region, year)
where effort_source = 'logbook'
group by fishery, region, year, block
having reason is not null;

insert into strata by name
with observed_cells as (
    select distinct cell, region, year from blocks
),

lenders as (
    select
        fished.fishery,
        fished.region,
        fished.year,
        lender.region as from_region,
        lender.year as from_year
    from fished_cells as fished
    inner join warehouse.intermediate.int_pool_cells as members using (pool)
    inner join observed_cells as lender on members.cell = lender.cell
    union
    select fishery, region, year, region as from_region, year as from_year from fished_cells
)

select distinct lenders.fishery, species, fate, lenders.region, lenders.year, reason
from lenders
inner join cell_catches as unfit
    on (lenders.fishery, from_region, from_year) = (unfit.fishery, unfit.region, unfit.year)
union by name
from cell_efforts inner join kinds using (fishery);
