{# Fails on any combination of `columns` that is in more than one row. NULL equals NULL here. #}
{% test unique_key(model, columns) %}
select {{ columns | join(', ') }}, count(*) as copies
from {{ model }}
group by all
having count(*) > 1
{% endtest %}
