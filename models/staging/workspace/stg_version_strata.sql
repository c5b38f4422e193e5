{{ config(materialized='ephemeral', tags=['needs_versions']) }}

select * from {{ source('raw', 'version_strata') }}
