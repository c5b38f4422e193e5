{{ config(tags=['needs_lengths']) }}

-- What the lengths show before anything is estimated, so that `bycatch check` can report it.

with lengths as (
    select * from {{ ref('int_usual_lengths') }}
),

sets as (
    select * from {{ ref('int_set_lengths') }}
    where measured is not null
),

reasons (unused_reason, check_name, words, is_minor) as (
    values
    ('no_set', 'lengths_without_catch', 'whose set is no good row of observer_sets', false),
    ('no_catch', 'lengths_without_catch', 'whose set has no such discards', false),
    ('no_number', 'lengths_unused', 'whose catch has no count, and which have no weight', false),
    ('unweighed_catch', 'lengths_unused', 'whose catch has no weight', false),
    ('set_left_out', 'lengths_unused', 'whose set was left out', true),
    ('research', 'lengths_unused', 'of research sets, which are counted and not raised', true)
),

findings as (
    select
        reasons.check_name,
        sum(sets.measured) as rows_affected,
        format('{} {}', sets.species, reasons.words) as what,
        min(sets.place) as place,
        reasons.is_minor
    from sets
    inner join reasons using (unused_reason)
    group by all
    union all
    select
        'lengths_unused',
        sum(count),
        format('{} of unknown fate, under unknown_disposition: ignore', species),
        min((file_number::bigint << 40) + line),
        false
    from {{ ref('stg_observer_lengths') }}
    semi join {{ settings('unknown_disposition') }} on unknown_disposition = 'ignore'
    where disposition = 'unknown' and fault is null
    group by all
    union all
    select
        'lengths_exceed_catch',
        sum(measured),
        format('{} in {:,} {}', species, count(*), if(count(*) = 1, 'set', 'sets')),
        min(place),
        false
    from sets
    where exceeds_catch and unused_reason is null
    group by species
    union all
    select
        'lengths_doubtful',
        sum(animals),
        format(
            '{} of a length such as {:g}, where the median is {:g}',
            species, arg_min(length, place), median
        ),
        min(place),
        false
    from lengths
    where is_doubtful
    group by species, median
    union all
    select 'lengths_doubtful', animals, what, place, false from {{ ref('int_doubtful_weights') }}
    union all
    select
        'lengths_doubtful',
        sum(animals) filter (length < bins_from or length >= bins_to + bins_by) as beyond,
        format('{} mostly beyond the bins from {:g} to {:g}', species, bins_from, bins_to),
        min(place) filter (length < bins_from or length >= bins_to + bins_by),
        false
    from lengths
    inner join {{ ref('int_length_bins') }} using (species)
    group by species, bins_from, bins_to
    having beyond > sum(animals) / 2
)

select
    check_name,
    rows_affected::bigint as rows_affected,
    format('{} (first at {})', what, {{ place_of_key('place') }}) as detail,
    is_minor
from findings
