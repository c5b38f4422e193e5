{{ config(materialized='ephemeral') }}

-- A row that sums other rows of its feed would count twice. `Total` can only be such a row, but
-- `Recreational total` may be the only row of its fleet, and `All other gears` is a part.

{% set total = '((sub|grand)_?)?(totals?|totale?s|sum|all|overall)' %}
{% set word = '(' ~ total ~ '|both|combined)' %}
{% set of_what = '(_(of_)?(all_)?(regions?|areas?|gears?|fisheries|fleets?|species))?' %}

with figures as (
    select
        file_number, line, fishery, species, region, year, dead_discards as figure, '' as stratum
    from {{ ref('stg_reported_discards') }}
    where fault is null and not is_copy
    union all
    select file_number, line, fishery, null, region, year, effort, stratum
    from {{ ref('stg_annual_effort') }}
    where fault is null and not is_copy
),

members as (
    select species, member from {{ ref('stg_species_members') }}
    where species <> member
),

ways (label, is_across) as (
    values ('region', false), ('fishery', false), ('species', false), ('stratum', false),
    ('fishery', true)
),

-- Each row beside the rows that differ from it in one column, or across both fishery and region.
compared as (
    select
        ways.*,
        (file_number, line) as place,
        species is null as is_effort,
        case label
            when 'region' then region
            when 'fishery' then fishery
            when 'species' then species
            else stratum
        end as name,
        count(*) filter (figure > 0) over beside - (figure > 0)::integer as parts,
        -- Rounded parts may miss their total by one.
        abs(sum(figure) over beside - 2 * figure)
        <= greatest(0.002 * figure, least(0.02 * figure, 1)) as is_sum
    from figures
    inner join ways on label <> 'region' or region <> 'combined'
    window beside as (
        partition by
            is_effort, year, label, is_across,
            if(label = 'region' or is_across, null, region), if(label = 'fishery', null, fishery),
            if(label = 'species', null, species), if(label = 'stratum', null, stratum)
    )
),

-- Each use of `words` in this step would compile its pattern again, which is slow.
names as (
    select
        is_effort,
        label,
        is_across,
        name,
        trim(regexp_replace(lower(name), '[^\pL\pN]+', '_', 'g'), '_') as words,
        min(place) as first_row,
        count(*) as row_count,
        max(parts) as parts,
        avg(is_sum::integer) >= 0.8 as adds_up
    from compared
    where parts > 0 and (label <> 'species' or name in (select members.species from members))
    group by is_effort, label, is_across, name
),

totals as (
    select
        *,
        regexp_matches(words, '(^|_){{ word }}(_|$)') and words not like '%other%' as may_be_total,
        (may_be_total and adds_up)
        or (regexp_full_match(words, '{{ total }}{{ of_what }}') and not is_across) as is_total
    from names
    where is_total or (not is_across and parts > 1 and (may_be_total or adds_up))
    qualify row_number() over (partition by is_effort, name order by is_total desc, label asc) = 1
),

-- A group's name in the catch usually stands for animals that were not told apart.
group_catch as (
    select trip_id, set_number, disposition, species, sum(animals) as animals
    from {{ ref('stg_observer_catch') }}
    where fault is null and species in (select members.species from members)
    group by all
),

member_catch as (
    select trip_id, set_number, disposition, members.species, sum(catch.animals) as animals
    from {{ ref('stg_observer_catch') }} as catch
    inner join members on catch.species = members.member
    semi join group_catch using (trip_id, set_number)
    where catch.fault is null
    group by all
)

select
    if(is_total, 'total_rows', 'rows_like_totals') as check_name,
    row_count as rows_affected,
    format(
        '{}: {} ''{}'' {} other rows of its year, so they would count twice.',
        {{ place('first_row') }}, label, name,
        case
            when is_total then 'stands for the'
            when adds_up then 'is the sum of the'
            else 'may be a sum of'
        end
    ) || if(is_total, ' Remove such rows. A total of all regions may be called combined.', '')
        as detail
from totals
union all
select
    'rows_like_totals',
    count(*) filter (group_catch.animals = member_catch.animals) as sums,
    format('{} in observer_catch is the sum of its species {} times in {}', species, sums, count(*))
from group_catch
left join member_catch using (trip_id, set_number, disposition, species)
group by species
having sums >= greatest(0.8 * count(*), 4)
union all
select 'rows_like_totals', row_count, format('{} ''{}'' in {}', kind, code, feed)
from {{ ref('stg_code_uses') }}
inner join {{ ref('stg_codes') }} using (kind, code)
where
    kind in ('species', 'disposition', 'area')
    and not is_known
    and regexp_matches(lower(code), '(^|[^\pL]){{ total }}([^\pL]|$)')
    and lower(code) not like '%other%'
