-- The discards in the catch rows of the sets that were used, against each slicing of the results.

with caught as (
    select program, species, fate, animals from {{ ref('int_used_catch') }}
    where exclusion_reason is null and fate is not null
),

-- What the sampled sets add when they stand for their trips' other sets.
raised as (
    select species, fate, sum((weight - 1) * animals) as animals
    from {{ ref('int_cell_discards') }}
    inner join {{ ref('int_species_fates') }} using (kind)
    where weight > 1
    group by all
),

slices as (
    select
        'commercial' as program,
        species,
        fate,
        pooling,
        region = 'combined' as is_combined,
        {{ strict_sum('animals') }} as animals
    from {{ ref('observer_strata') }}
    group by all
    union all
    select 'research', species, fate, 'annual', region = 'combined', {{ strict_sum('discards') }}
    from {{ ref('research_discards') }}
    group by all
),

expected as (
    select
        caught.program,
        members.species,
        caught.fate,
        poolings.pooling,
        regions.is_combined,
        {{ strict_sum('caught.animals') }} as animals
    from caught
    inner join {{ ref('stg_species_members') }} as members on caught.species = members.member
    cross join (values ('annual'), ('pooled')) as poolings (pooling)
    cross join (values (true), (false)) as regions (is_combined)
    where caught.program = 'commercial' or poolings.pooling = 'annual'
    group by all
)

select * from expected
full join slices using (program, species, fate, pooling, is_combined)
left join raised using (species, fate)
where
    abs(
        coalesce(expected.animals + if(program = 'commercial', coalesce(raised.animals, 0), 0), 0)
        - coalesce(slices.animals, 0)
    ) > 1e-11 * coalesce(slices.animals, 0)
