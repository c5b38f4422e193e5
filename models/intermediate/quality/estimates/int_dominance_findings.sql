{{ config(materialized='ephemeral') }}

-- One set makes up much of a year's discards, and is far larger than the species' usual catch.

with estimates as (
    select
        *,
        largest_set_share * discards
        / sum(discards) over (partition by fishery, species, region, year) as share
    from {{ ref('discard_estimates') }}
    semi join {{ settings('method', 'pooling') }} using (method, pooling)
    where discards > 0
    qualify region = 'combined' and share > 0.1
),

catches as (
    select
        fishery,
        species,
        fate,
        year,
        set_key,
        animals,
        median(animals) over (partition by fishery, species, fate) as usual
    from {{ ref('int_cell_discards') }}
    inner join {{ ref('int_cells') }} using (cell)
    inner join {{ ref('int_species_fates') }} using (kind)
    semi join estimates using (fishery, species, fate)
    qualify animals >= 20 * usual
),

largest as (
    select catches.*, estimates.share, estimates.catch_unit
    from estimates
    inner join catches using (fishery, species, fate)
    where
        (estimates.year = catches.year or estimates.rate_source in ('all_years', 'partial'))
        and (estimates.share > 0.25 or catches.animals >= 50 * catches.usual)
    qualify
        row_number() over (
            partition by fishery, species, fate, estimates.year order by animals desc, set_key asc
        ) = 1
),

placed as (
    select
        largest.* exclude (share),
        max(largest.share) as share,
        first((catch.file_number, catch.line) order by catch.animals desc, catch.line asc) as place
    from largest
    inner join {{ ref('stg_species_members') }} as members using (species)
    inner join {{ ref('int_set_catch') }} as catch using (set_key, fate)
    where catch.species = members.member
    group by all
)

select
    'dominant_catch' as check_name,
    1 as rows_affected,
    format(
        '{}: {:,.6g} {} of {} in one set, where {:,.3g} is usual, are {:.0f}% of its discards in '
        || '{} in {}',
        {{ place('place') }}, animals, catch_unit, species, usual, 100 * share, fishery, year
    ) as detail,
    false as is_minor
from placed
