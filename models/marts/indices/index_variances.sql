{{ config(tags=['needs_indices']) }}

select index_name, submodel, term, variance from {{ ref('index_fits') }}
where part = 'variances'
order by all
