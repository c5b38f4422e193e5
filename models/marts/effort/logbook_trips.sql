{{ config(materialized='view') }}

select * exclude (month, by_text, stated_effort) from {{ ref('int_trips') }}
