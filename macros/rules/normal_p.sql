{#
    2Φ(−|z|), for a column z. DuckDB has no error function. This is the midpoint rule on an integral
    for erfc, with the term for its pole, and is good to 12 digits however small p is.
#}
{% macro normal_p(z) -%}
    (
        abs({{ z }}) / sqrt(2) / pi() * exp(-{{ z }} * {{ z }} / 2) * list_sum([
            exp(-node * node / 16) / (node * node / 16 + {{ z }} * {{ z }} / 2)
            for node in range(1, 28, 2)
        ])
        + if(abs({{ z }}) < 2 * sqrt(2) * pi(), 2 / (1 + exp(2 * sqrt(2) * pi() * abs({{ z }}))), 0)
    )
{%- endmacro %}
