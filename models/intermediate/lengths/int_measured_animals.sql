{{ config(tags=['needs_lengths']) }}

-- An animal without a disposition is taken for a discard.

with wanted as (
    select member from {{ ref('stg_species_members') }}
    union
    -- A name that no catch and no lookup has may be a wanted species, misspelt.
    select name from {{ ref('stg_codes') }}
    where kind = 'species'
    group by name
    having not bool_or(is_in_catch or is_known)
),

lengths as (
    select lengths.* from {{ ref('stg_observer_lengths') }} as lengths
    cross join {{ settings('lengths', 'unknown_disposition') }} as settings
    where
        lengths.fault is null
        and lengths.count > 0
        and lengths.species in (select member from wanted)
        and coalesce(lengths.disposition, '') not in ('kept', 'bait')
        and (disposition is distinct from 'unknown' or settings.unknown_disposition <> 'ignore')
),

curves as (
    select names.species, nullif(min(weight_a), 0) as weight_a, min(weight_b) as weight_b
    from {{ ref('stg_catch_units') }} as names
    inner join {{ ref('stg_species') }} as listed
        on {{ code_key('names.species') }} = {{ code_key('listed.species') }}
    group by all
)

select
    (lengths.file_number::bigint << 40) + lengths.line as place,
    sets.set_key,
    species,
    lengths.sex,
    lengths.length,
    lengths.count::double as count,
    nullif(lengths.weight, 0) as own_weight,
    curves.weight_a * lengths.length ^ curves.weight_b as curve_weight
from lengths
left join {{ ref('int_observer_sets') }} as sets using (trip_id, set_number)
left join curves using (species)
