{#
    dbt's own table and view are built under another name and then renamed, so that a reader never
    finds them missing. A refresh builds in a file that nobody reads until it is published. Building
    in place, in one call, takes a quarter off dbt's time for a small workspace.
#}
{% materialization table, adapter='duckdb', supported_languages=['sql', 'python'] %}
    {% do refuse_hooks() %}
    {% set relation = this.incorporate(type='table') %}
    {% do drop_relation_if_exists(load_cached_relation(this)) %}
    {# The macros that create a relation also enforce its contract. #}
    {% call statement('main', language=model.language, auto_begin=false) -%}
        {{ duckdb__create_table_as(false, relation, compiled_code, model.language, table_options='') }}
        {{- comments(relation) if config.persist_relation_docs() }}
    {%- endcall %}
    {{ return({'relations': [relation]}) }}
{% endmaterialization %}

{% materialization view, adapter='duckdb' %}
    {% do refuse_hooks() %}
    {% set relation = this.incorporate(type='view') %}
    {% do drop_relation_if_exists(load_cached_relation(this)) %}
    {% call statement('main', auto_begin=false) -%}
        {{ duckdb__create_view_as(relation, compiled_code) }}
        {{- comments(relation) if config.persist_relation_docs() }}
    {%- endcall %}
    {{ return({'relations': [relation]}) }}
{% endmaterialization %}

{# A model is only a function of its parents: `check` evaluates it, and a refresh may skip it. #}
{% macro refuse_hooks() %}
    {% if pre_hooks or post_hooks or config.get('grants') %}
        {% do exceptions.raise_compiler_error(
            "This project runs no hooks or grants. Put the model in a workspace's dbt/."
        ) %}
    {% endif %}
{% endmacro %}

{% macro comments(relation) %}
    {% set name = relation.render() %}
    comment on {{ relation.type }} {{ name }} is '{{ model.description | replace("'", "''") }}';
    {% for column in model.columns.values() %}
        comment on column {{ name }}."{{ column.name }}"
        is '{{ column.description | replace("'", "''") }}';
    {% endfor %}
{% endmacro %}
