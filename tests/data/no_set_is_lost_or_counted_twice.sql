-- For each species and fate, every way of slicing the strata adds up to the sets that were used.

with used as (
    select program, count(*) as sets from {{ ref('observed_sets') }}
    where exclusion_reason is null
    group by all
),

slices as (
    select
        'commercial' as program,
        species,
        fate,
        pooling,
        region = 'combined' as is_combined,
        sum(n) as sets
    from {{ ref('observer_strata') }}
    group by all
    union all
    select 'research', species, fate, 'annual', region = 'combined', sum(observed_sets)
    from {{ ref('research_discards') }}
    group by all
),

expected as (
    select used.*, species_fates.*, poolings.pooling, regions.is_combined
    from used
    cross join {{ ref('int_species_fates') }} as species_fates
    cross join (values ('annual'), ('pooled')) as poolings (pooling)
    cross join (values (true), (false)) as regions (is_combined)
    where used.program = 'commercial' or poolings.pooling = 'annual'
)

select * from expected
full join slices using (program, species, fate, pooling, is_combined)
where expected.sets is distinct from slices.sets
