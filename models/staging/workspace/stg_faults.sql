{{ config(materialized='ephemeral') }}

select * from {{ source('raw', 'faults') }}
