select file_number, line, fault as reason from {{ ref('stg_logbook') }}
where fault is not null
