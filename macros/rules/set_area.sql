{#
    The area that places an observed set which names no region: the area as given, or else the
    one-degree cell of its position. Longitude is taken as west, whatever its sign.
#}
{% macro set_area() -%}
    case
        when region is null
            then coalesce(
                area,
                case
                    when latitude >= 10 and abs(longitude) < 100
                        then (100 * floor(latitude) + floor(abs(longitude)))::integer::varchar
                    else floor(latitude)::integer || 'N' || floor(abs(longitude))::integer || 'W'
                end
            )
    end
{%- endmacro %}
