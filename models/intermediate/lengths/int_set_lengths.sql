{{ config(tags=['needs_lengths']) }}

-- What each set discarded of a species, dead and live together, beside what was measured of it.

with animals as (
    select *, coalesce(own_weight, curve_weight) as weight from {{ ref('int_measured_animals') }}
),

members as (
    select * from {{ ref('stg_species_members') }}
),

measured as (
    select
        set_key,
        species,
        min(place) as place,
        sum(count) as measured,
        sum(count * weight) / sum(count) filter (weight is not null) as mean_weight,
        -- A scale at sea is rough, and a weight from a length is rougher.
        sum(count * weight / if(own_weight is null, 2, 1.2)) as least_weight
    from animals
    group by all
),

-- A group's composition needs the catch of its unmeasured members too.
wanted as (
    select others.member from members
    inner join members as others using (species)
    where members.member in (select measured.species from measured)
),

caught as (
    select
        set_key,
        species,
        {{ strict_sum('animals') }} as caught,
        coalesce(sum(number), 0) as counted,
        coalesce(sum(animals) filter (coalesce(number, 0) = 0), 0) as uncounted_weight
    from {{ ref('int_set_catch') }}
    where fate is not null and animals is distinct from 0 and species in (select * from wanted)
    group by all
)

select
    set_key,
    species,
    measured.place,
    measured.measured,
    measured.mean_weight,
    caught.caught,
    uncounted_weight = 0 as is_counted,
    counted + if(is_counted, 0, uncounted_weight / measured.mean_weight) as number,
    if(units.catch_unit = 'animals', measured.mean_weight, caught.caught / number) as animal_weight,
    if(is_counted, measured > number * (1 + 1e-9), least_weight > caught.caught) as exceeds_catch,
    case
        when measured.measured is null then 'not_measured'
        when set_key is null then 'no_set'
        when sets.exclusion_reason <> 'not_sampled' then 'set_left_out'
        when caught.counted is null then 'no_catch'
        when sets.program = 'research' then 'research'
        when caught.caught is null then 'unweighed_catch'
        when number is null then 'no_number'
    end as unused_reason
from measured
full join caught using (set_key, species)
left join {{ ref('int_observer_sets') }} as sets using (set_key)
inner join {{ ref('stg_catch_units') }} as units using (species)
