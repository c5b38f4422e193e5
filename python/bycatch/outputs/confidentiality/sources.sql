-- What the grounds read of relations that release 0.1.0 did not have. One that is missing is an
-- error, and never a sign that there is nothing to withhold.

create view trip_parts as from warehouse.intermediate.int_trip_parts;

create view set_weights as
select set_key, weight, sampled_share from warehouse.intermediate.int_cell_sets;

create view weighed as
select species from warehouse.staging.stg_catch_units where catch_unit <> 'animals';

create view mean_weights as from warehouse.intermediate.int_mean_weights;

create view set_conditions as from warehouse.intermediate.int_set_conditions;

create view raised_catches as
select set_key, species, fate from warehouse.intermediate.int_set_discards
left join set_weights using (set_key)
where animals * coalesce(weight, 1) > animals_seen;

-- Where some pool has no catch, or no more error than a count, what one animal adds may show.
create view floors as
select distinct fishery, species, fate, animals = 0 as has_none
from warehouse.intermediate.int_rates
where method = 'ratio' and (animals = 0 or cv ^ 2 * animals < one_animal * 1.001);

-- Only a bound that is within the raised catch can be what was seen of it.
create view bounds_within_count as
with counted as (
    select unnest([fishery, 'all']) as fishery, species, region, year, animals
    from warehouse.main.observer_strata
    union all
    select unnest([fishery, 'all']), species, region, year, dead_discards + live_discards
    from warehouse.main.catch_scenarios
    where scenario = 'base' and basis <> 'estimated'
)

select fishery, species, region, year from warehouse.intermediate.int_totals
inner join counted using (fishery, species, region, year)
where quantity = 'deaths'
group by all
having min(lower_95) <= sum(animals) * 1.001;
