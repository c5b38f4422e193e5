{# One in how many of a feed's trips a check reads. #}
{% macro sample_step(files, feed) -%}
    (select coalesce(max(sample_step), 1)::ubigint from {{ files }} where feed = '{{ feed }}')
{%- endmacro %}
