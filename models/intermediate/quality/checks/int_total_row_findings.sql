{{ config(materialized='ephemeral') }}

-- A row that sums other rows of its feed would count twice.

{% set total = "'((sub|grand)_?)?(totals?|totale?s|sum|all|overall)(_.*)?|.*_(sub)?total'" %}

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

groups as (
    select species from {{ ref('stg_species_members') }}
    where species <> member
),

-- Each row beside the rows that differ from it in one column. Combined is a total by right.
compared as (
    {% for column, others in [
        ('region', 'fishery, species'), ('fishery', 'region, species'), ('species', 'fishery, region')
    ] %}
        {{ 'union all' if not loop.first }}
        select
            file_number,
            line,
            species is null as is_effort,
            '{{ column }}' as label,
            {{ column }} as name,
            count(*) filter (figure > 0) over beside - (figure > 0)::integer as parts,
            abs(sum(figure) over beside - 2 * figure) <= 0.002 * figure as is_sum
        from figures
        where {{ column }} <> 'combined'
        window beside as (partition by year, stratum, {{ others }})
    {% endfor %}
),

totals as (
    select
        label,
        name,
        min((file_number, line)) as first_row,
        count(*) as row_count,
        regexp_full_match({{ code_key('name') }}, {{ total }}) as is_named_so
    from compared
    where parts > 0 and (label <> 'species' or name in (select * from groups))
    group by is_effort, label, name
    having is_named_so or (bool_and(is_sum) and max(parts) > 1)
)

select
    if(is_named_so, 'total_rows', 'rows_like_totals') as check_name,
    row_count as rows_affected,
    format(
        '{}, line {}: {} ''{}'' {} the other rows of its year, so they would count twice.',
        files.file, first_row[2], label, name, if(is_named_so, 'stands for', 'is the sum of')
    ) || if(is_named_so, ' Remove such rows. A total of all regions may be called combined.', '')
        as detail
from totals
inner join {{ ref('stg_feed_files') }} as files on first_row[1] = files.file_number
union all
select 'rows_like_totals', row_count, format('{} ''{}'' in {}', kind, code, feed)
from (select kind, code, is_known, unnest(feeds, recursive := true) from {{ ref('stg_codes') }})
where
    kind in ('species', 'disposition')
    and not is_known
    and regexp_full_match({{ code_key('code') }}, {{ total }})
