{{ config(materialized='ephemeral') }}

select * from {{ source('history', 'previous_totals') }}
