{{ config(tags=['gate']) }}

{% for rows in [
    ref('stg_annual_effort'), ref('stg_post_release_mortality'), ref('stg_reported_discards')
] %}
    {{ 'union all' if not loop.first }}
    select file_number, line, fault, is_copy from {{ rows }}
    where fault is not null or is_copy
{% endfor %}
