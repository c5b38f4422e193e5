{{ config(materialized='ephemeral') }}

select * from {{ source('history', 'refreshes') }}
