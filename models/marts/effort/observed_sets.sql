{{ config(materialized='view') }}

select * exclude (set_key) from {{ ref('int_observer_sets') }}
