{{ config(tags=['needs_lengths']) }}

-- A species' own bins, or else the workspace's, or else at most 20 of a round width that span all
-- but the hundredth of its animals at the ends.

with settings as (
    select lengths from {{ settings('lengths') }}
),

entries as (
    select unnest(map_entries((lengths -> 'species')::map (varchar, json))) as entry from settings
),

own as (
    select codes.name as species, min(entry['value'] ->> 'bins') as bins
    from entries
    inner join {{ ref('stg_codes') }} as codes on entry['key'] = codes.code
    where codes.kind = 'species'
    group by all
),

ranked as (
    select
        members.species,
        lengths.length,
        sum(animals) over (partition by members.species order by lengths.length)
        / sum(animals) over (partition by members.species) as rank
    from {{ ref('int_usual_lengths') }} as lengths
    inner join {{ ref('stg_species_members') }} as members on lengths.species = members.member
    where not lengths.is_doubtful
),

spans as (
    select
        species,
        min(length) filter (rank >= 0.005) as shortest,
        min(length) filter (rank >= 0.995) as longest,
        -- No bin is narrower than the steps of the measurements, or some would stay empty.
        greatest((longest - shortest) / 18, longest / 100, bool_and(length % 1 = 0)::integer)
            as narrowest,
        10 ^ floor(log10(narrowest)) as tens,
        round(tens * list_min(list_filter([1, 2, 5, 10], lambda step: step * tens >= narrowest)), 9)
            as width
    from ranked
    group by species
),

chosen as (
    select spans.*, coalesce(own.bins, settings.lengths ->> 'bins') as bins
    from spans
    cross join settings
    left join own using (species)
)

select
    species,
    coalesce((bins ->> 'from')::double, round(floor(shortest / width + 1e-9) * width, 9))
        as bins_from,
    coalesce((bins ->> 'by')::double, width) as bins_by,
    coalesce(
        (bins ->> 'to')::double,
        round(greatest(floor(longest / width + 1e-9) * width, bins_from + width), 9)
    ) as bins_to
from chosen
