-- What an animal that was counted and not weighed is taken to weigh. Kept animals are larger than
-- discards, so each stands in for the other only where no year has a row of its own kind.

with weighed_species as (
    select species from {{ ref('stg_catch_units') }}
    where catch_unit <> 'animals'
),

sums as (
    select
        sets.fishery,
        sets.year,
        catch.species,
        catch.fate is not null as is_discard,
        sum(catch.animals) filter (catch.animals > 0 and catch.number > 0) as weight,
        sum(catch.number) filter (catch.animals > 0 and catch.number > 0) as number,
        list(distinct sets.vessel_id) filter (catch.animals > 0 and catch.number > 0) as vessels,
        list_sort(list(distinct sets.region) filter (catch.animals is null)) as used_in
    from {{ ref('stg_observer_catch') }} as catch
    inner join weighed_species using (species)
    inner join {{ ref('int_observer_sets') }} as sets using (trip_id, set_number)
    where catch.fault is null
    group by all
)

select
    fishery,
    year,
    species,
    is_discard,
    coalesce(
        weight / number,
        sum(weight) over all_years / sum(number) over all_years,
        sum(weight) over any_fate / sum(number) over any_fate,
        sum(weight) over any_row / sum(number) over any_row
    ) as mean_weight,
    -- For `--public`: the regions whose catch takes this mean, and the vessels behind it.
    used_in,
    list_sort(list_distinct(coalesce(
        vessels,
        flatten(list(vessels) filter (vessels is not null) over all_years),
        flatten(list(vessels) filter (vessels is not null) over any_fate),
        flatten(list(vessels) filter (vessels is not null) over any_row)
    ))) as weighed_by
from sums
window
    all_years as (partition by fishery, species, is_discard),
    any_fate as (partition by fishery, species, year),
    any_row as (partition by fishery, species)
