{{ config(tags=['needs_indices']) }}

with fits as (
    select * from {{ ref('index_fits') }}
),

unmodelled_interactions as (
    select * from fits as tried
    anti join (select * from fits where fits.part = 'selection' and fits.stage = 'random') as random
        using (index_name, submodel, term)
    where tried.decision = 'notable'
)

select
    'indices_not_fitted' as check_name,
    1 as rows_affected,
    format('{}: {}', index_name, reason) as detail
from fits
where part = 'failure'
union all
select
    'index_years_missing',
    count(*),
    format('{} in {}: {}', index_name, string_agg(year, ', ' order by year), reason)
from fits
where part = 'years' and reason is not null
group by index_name, reason
union all
select
    'index_terms_dropped',
    n,
    format('{}: {} is left out of the {} submodel: {}', index_name, term, submodel, note)
from fits
where part = 'selection' and stage = 'screening' and decision = 'not_fitted'
union all
select
    'index_interactions',
    1,
    format('{}: {} is {:.0f}% of the {} deviance', index_name, term, 100 * deviance_share, submodel)
from unmodelled_interactions
