{# Checks for wholesale faults read one in so many of a feed's trips: about 200,000 rows. #}
{% macro sample_step(files, feed) -%}
    (select coalesce(sum(rows_current), 0) // 200000 + 1 from {{ files }} where feed = '{{ feed }}')::ubigint
{%- endmacro %}
