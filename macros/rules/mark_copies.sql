{#
    The rows of the CTE `rows`, for a feed that should have one row per `key`. Copies that differ
    in `content`, or of which one is faulty, all get a `fault`. Identical copies count once:
    `is_copy` marks all but the first.
#}
{% macro mark_copies(rows, key, content) -%}
    select
        {{ rows }}.* exclude (fault),
        coalesce(
            {{ rows }}.fault,
            case
                when repeated.differ
                    then 'conflicts with another row for this {{ key | replace(', stratum', '') }}: ' || repeated.places
            end
        ) as fault,
        coalesce(
            not repeated.differ and ({{ rows }}.file_number, {{ rows }}.line) > repeated.first_row,
            false
        ) as is_copy
    from {{ rows }}
    left join (
        select
            {{ key }},
            count(distinct row({{ content }})) > 1 or count(fault) > 0 as differ,
            min((file_number, line)) as first_row,
            'lines ' || array_to_string(min(line, 5), ', ')
            || if(count(distinct file_number) > 1, ' of different files', '') as places
        from {{ rows }}
        where ({{ key }}) in (
            select {{ key }} from {{ rows }}
            group by all
            having count(*) > 1
        )
        group by all
    ) as repeated using ({{ key }})
{%- endmacro %}
