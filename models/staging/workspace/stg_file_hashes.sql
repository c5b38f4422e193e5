{{ config(materialized='ephemeral') }}

select * from {{ source('raw', 'feed_files') }}
