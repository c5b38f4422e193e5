{{ config(materialized='ephemeral', tags=['needs_indices']) }}

select * exclude (exclusion_reason) from {{ ref('int_index_rows') }}
where exclusion_reason is null
