{{ config(materialized='view') }}

select * exclude (month, by_text) from {{ ref('int_trips') }}
