-- Discards of a weighed species that were not weighed.

with years as (
    select
        catch.species,
        sets.fishery,
        sets.year,
        catch.animals is null as is_unknown,
        count(*) filter (is_unweighed) as row_count,
        min((file_number, line)) filter (is_unweighed) as first_row,
        sum(catch.animals) filter (is_unweighed) / nullif(sum(catch.animals), 0) as filled_share
    from {{ ref('int_set_catch') }} as catch
    inner join {{ ref('int_observer_sets') }} as sets using (set_key)
    semi join {{ ref('stg_species_members') }} as members on catch.species = members.member
    inner join {{ ref('stg_catch_units') }} as units
        on catch.species = units.species and units.catch_unit <> 'animals'
    where catch.fate is not null
    group by all
    having row_count > 0
),

species as (
    select
        species,
        fishery,
        is_unknown,
        sum(row_count) as row_count,
        min(first_row) as first_row,
        max(filled_share) as filled_share,
        arg_max(year, filled_share) as year
    from years
    group by all
)

select
    'unweighed_discards' as check_name,
    row_count as rows_affected,
    format('{}: {} in {} has no weight, ', {{ place('first_row') }}, species, fishery)
    || if(
        is_unknown,
        'and no count and mean weight to give it one, so it is NULL wherever that set serves',
        format(
            'so its mean weight stands in, for {:.0f}% of the discards seen in {}',
            100 * filled_share, year
        )
    ) as detail,
    not is_unknown and filled_share < 0.1 as is_minor
from species
