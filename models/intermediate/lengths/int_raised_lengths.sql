{{ config(materialized='view', tags=['needs_lengths']) }}

-- Each row of lengths, raised to its set. The first and last bins take all beyond them.

select
    samples.part,
    samples.fishery_year,
    samples.trip_key,
    samples.unit_key,
    animals.sex,
    floor((least(greatest(length, bins_from), bins_to) - bins_from) / bins_by + 1e-9)::integer
        as bin,
    animals.count * samples.raising as animals,
    animals.length,
    samples.animal_catch,
    samples.animal_weight
from {{ ref('int_measured_animals') }} as animals
inner join {{ ref('int_length_samples') }} as samples
    on animals.set_key = samples.set_key and animals.species = samples.member
inner join {{ ref('int_length_bins') }} as bins on samples.species = bins.species
