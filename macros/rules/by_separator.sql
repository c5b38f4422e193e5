{#
    What feeds/tailor.py puts between a row's values of the `by` columns, in `by_text`. That is
    cheap to make for each row of a large logbook. int_strata then gives each distinct one its
    `stratum`, the JSON that cells, pools and users see, in which spellings and dates are resolved.
#}
{% macro by_separator() -%}
    chr(31)
{%- endmacro %}
