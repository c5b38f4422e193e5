{{ config(tags=['gate']) }}

select * exclude (sha256) from {{ ref('stg_file_hashes') }}
