{{ config(materialized='ephemeral') }}

select * from {{ source('raw', 'files_out_of_order') }}
