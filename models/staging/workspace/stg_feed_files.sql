{{ config(materialized='view') }}

select * from {{ source('raw', 'feed_files') }}
