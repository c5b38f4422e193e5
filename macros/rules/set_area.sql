{#
    The area that places an observed set which names no region: the area as given, or else the
    one-degree cell of its position. Longitude is west whatever its sign, unless it is `signed`.
#}
{% macro set_area() -%}
    case
        when region is not null then null
        when area is not null then area
        when longitude > 0 and (from {{ settings('longitude') }}) = 'signed'
            then floor(latitude)::integer || 'N' || floor(longitude)::integer || 'E'
        when latitude >= 10 and abs(longitude) < 100
            then (100 * floor(latitude) + floor(abs(longitude)))::integer::varchar
        else floor(latitude)::integer || 'N' || floor(abs(longitude))::integer || 'W'
    end
{%- endmacro %}
