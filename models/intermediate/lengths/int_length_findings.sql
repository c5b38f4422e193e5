{{ config(tags=['needs_lengths']) }}

with borrowing as (
    select
        *,
        -- A small region that borrows matters little, unless it is assessed alone.
        not bool_or(region = 'combined') over (partition by fishery_year) as is_minor
    from {{ ref('int_compositions') }}
    where share_borrowed > 0.5 and discards > 0
),

used as (
    select samples.set_key, samples.member as species
    from {{ ref('int_length_samples') }} as samples
    inner join {{ ref('int_length_cells') }} as cells using (part)
    where cells.discards > 0
),

sets as (
    select * from {{ ref('int_set_lengths') }}
    where unused_reason is null
),

totals as (
    select species, sum(measured) as measured from sets
    group by all
),

unused as (
    select species, sum(measured) as measured, min(place) as place from sets
    anti join used using (set_key, species)
    group by all
)

select
    'lengths_borrowed' as check_name,
    count(*) as rows_affected,
    format(
        '{}, {} {} {}: up to {:.0f}% of the discards have no lengths of their own',
        species, fishery, region, {{ some_years() }}, 100 * max(share_borrowed)
    ) as detail,
    is_minor
from borrowing
where is_minor or region = 'combined'
group by species, fishery, region, is_minor
union all
select
    'lengths_unused',
    unused.measured::bigint,
    format(
        '{} in cells without estimated discards (first at {})', species, {{ place_of_key('place') }}
    ),
    unused.measured < totals.measured / 10
from unused
inner join totals using (species)
