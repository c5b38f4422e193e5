{#
    What two spellings of one code have in common. Case, spacing, commas, hyphens and a final full
    stop do not count, nor does the way a spreadsheet wrote a number: 2779, 2779.0 and 2,779 are
    one code.
#}
{% macro code_key(code) -%}
    coalesce(
        case
            when regexp_full_match({{ code }}, '[1-9][,.\pZ]\d{3}')
                then regexp_replace({{ code }}, '\D', '')
            when regexp_full_match({{ code }}, '\d{1,9}([.,]0+)?|\d(\.\d+)?[eE]\+?0?\d')
                then rtrim(rtrim(format('{:.6f}', replace({{ code }}, ',', '.')::double), '0'), '.')
        end,
        trim(regexp_replace(lower({{ code }}), '[\pZ\s,_-]+', '_', 'g'), '_.')
    )
{%- endmacro %}
