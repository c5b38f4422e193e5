{# `file, line N`, for a pair (file_number, line). #}
{% macro place(pair) -%}
    format(
        '{}, line {}',
        (select map(list(file_number), list(file)) from {{ ref('stg_feed_files') }})[{{ pair }}[1]],
        {{ pair }}[2]
    )
{%- endmacro %}

{# The same for a pair that is packed into one number, as `set_key` is. #}
{% macro place_of_key(key) -%}
    {{ place('[' ~ key ~ ' >> 40, ' ~ key ~ ' & ((1::bigint << 40) - 1)]') }}
{%- endmacro %}
