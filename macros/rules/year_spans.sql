{# Findings from the CTE `years`, with check_name, fishery, region and year. Runs are told as one. #}
{% macro year_spans(years) -%}
select
    check_name,
    count(*) as rows_affected,
    format('{} {} {}', fishery, region, min(year))
    || if(count(*) > 1, ' to ' || max(year), '') as detail,
    false as is_minor
from (
    select
        *, year - row_number() over (partition by check_name, fishery, region order by year) as run
    from {{ years }}
)
group by check_name, fishery, region, run
{%- endmacro %}
