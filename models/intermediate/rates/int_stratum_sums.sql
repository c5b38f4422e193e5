-- Only positive sets are read per species. The others enter through n, and through sums over all
-- trips that are the same for every species.

with sets as not materialized (
    select * from {{ ref('int_observer_sets') }}
    where program = 'commercial' and exclusion_reason is null
),

discards as not materialized (
    select * from {{ ref('int_set_discards') }}
),

trips as not materialized (
    select * from {{ ref('int_trip_parts') }}
),

fisheries as (
    select * from {{ ref('stg_fisheries') }}
),

-- A stratum is one kind of discard in one sample of sets. Numbers join much faster than names.
strata as (
    select
        strata.*,
        fisheries.rate_per,
        dense_rank() over (order by species, fate)::integer as kind,
        dense_rank() over (order by fishery, region, year)::integer as sample_number,
        strata.animals * fisheries.rate_per / strata.observed_effort as ratio
    from {{ ref('observer_strata') }} as strata
    inner join fisheries using (fishery)
),

kinds as (
    select distinct kind, species, fate from strata
),

samples as (
    select distinct sample_number, fishery, region, year, observed_effort, rate_per from strata
),

-- Leaving a trip out shifts the ratio by animals × per_animal − ratio × leverage.
part_samples as (
    select
        trips.part,
        samples.sample_number,
        samples.rate_per / nullif(samples.observed_effort - trips.effort, 0) as per_animal,
        trips.effort / nullif(samples.observed_effort - trips.effort, 0) as leverage
    from trips
    inner join samples
        on
            trips.fishery = samples.fishery
            and trips.region = samples.region
            and trips.year is not distinct from samples.year
),

parts as (
    select distinct part, fishery, trip_id, only_region, only_year from trips
),

part_sets as (
    select parts.part, sets.set_key
    from sets
    inner join parts using (fishery, trip_id)
    where
        coalesce(parts.only_region, sets.region) = sets.region
        and coalesce(parts.only_year, sets.year) = sets.year
),

-- Every row finds a match in the left joins here. They keep the planner to this order, which is
-- several times faster than its own.
part_discards as (
    select part_sets.part, kinds.kind, sum(discards.animals::double) as animals
    from discards
    inner join part_sets using (set_key)
    left join kinds using (species, fate)
    group by all
),

positive_shifts as (
    select
        sample_number,
        kind,
        strata.ratio * part_samples.leverage as expected,
        part_discards.animals * part_samples.per_animal - expected as shift,
        shift * shift as square,
        expected * expected as square_if_empty
    from part_discards
    inner join part_samples using (part)
    left join strata using (sample_number, kind)
),

-- Every trip is first counted as if it had no such discard. The positive ones are then corrected.
all_trips as (
    select
        sample_number,
        count(*) as trips,
        sum(leverage ^ 2) as squares,
        sum(leverage ^ 4) as fourths
    from part_samples
    group by all
),

positive_trips as (
    select
        sample_number,
        kind,
        count(*) as trips,
        sum(square - square_if_empty) as squares,
        sum(square * square - square_if_empty * square_if_empty) as fourths
    from positive_shifts
    group by all
),

set_rates as (
    select
        sets.fishery,
        discards.species,
        discards.fate,
        sets.region,
        sets.year,
        discards.animals,
        discards.animals * fisheries.rate_per / sets.effort as rate
    from discards
    inner join sets using (set_key)
    inner join fisheries using (fishery)
),

positive_sets as (
    select
        fishery,
        species,
        fate,
        coalesce(set_rates.region, 'combined') as region,
        year,
        sum(rate) as rate_sum,
        sum(rate * rate) as rate_squares,
        sum(rate * rate * rate) as rate_cubes,
        max(rate) as largest_rate,
        max(animals) as largest_catch
    from set_rates
    group by fishery, species, fate, cube (set_rates.region, year)
)

select
    row_number() over (order by sample_number, kind) - 1 as stratum,
    strata.fishery,
    strata.species,
    strata.fate,
    strata.region,
    strata.pooling,
    strata.year,
    strata.n,
    strata.m,
    strata.log_mean,
    strata.log_variance,
    strata.animals,
    strata.rate_per,
    strata.observed_effort / strata.rate_per as effort,
    all_trips.trips,
    strata.ratio ^ 2 * all_trips.squares + coalesce(positive_trips.squares, 0) as shift_squares,
    strata.ratio ^ 4 * all_trips.fourths + coalesce(positive_trips.fourths, 0) as shift_fourths,
    coalesce(
        max(strata.animals / positive_trips.trips) filter (strata.pooling = 'pooled')
            over (partition by strata.fishery, strata.region, kind),
        1
    ) as animals_per_encounter,
    coalesce(positive_sets.rate_sum, 0) as rate_sum,
    coalesce(positive_sets.rate_squares, 0) as rate_squares,
    coalesce(positive_sets.rate_cubes, 0) as rate_cubes,
    positive_sets.largest_rate / positive_sets.rate_sum as largest_share_of_rates,
    positive_sets.largest_catch / strata.animals as largest_share_of_animals
from strata
inner join all_trips using (sample_number)
left join positive_trips using (sample_number, kind)
left join positive_sets
    on
        strata.fishery = positive_sets.fishery
        and strata.species = positive_sets.species
        and strata.fate = positive_sets.fate
        and strata.region = positive_sets.region
        and strata.year is not distinct from positive_sets.year
order by stratum
