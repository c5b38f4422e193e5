{{ config(tags=['needs_indices']) }}

with indices as (
    select * from {{ ref('stg_indices') }}
),

used as (
    select * from {{ ref('int_index_used_rows') }}
),

fits as (
    select * from {{ ref('index_fits') }}
),

totals as (
    select index_name, count(*) as n, {{ count_vessels() }} as vessels from used
    group by index_name
),

models as (
    select
        index_name,
        submodel,
        concat_ws(' + ', fixed_terms, 'random(' || random_terms || ')') as terms,
        n,
        aic,
        dispersion,
        power
    from fits
    where part = 'models'
),

outcomes as (
    select
        index_name,
        count(index) as years_estimated,
        max(reason) filter (part = 'failure') as failure
    from fits
    group by all
)

select
    indices.index_name,
    if(coalesce(indices.problem, outcomes.failure) is null, 'fitted', 'failed') as status,
    coalesce(indices.problem, outcomes.failure) as reason,
    indices.feed,
    indices.unit,
    indices.selection,
    case when indices.problem is null then coalesce(totals.n, 0) end as n,
    coalesce(outcomes.years_estimated, 0) as years_estimated,
    binomial.terms as binomial_terms,
    binomial.n as binomial_n,
    binomial.aic as binomial_aic,
    lognormal.terms as lognormal_terms,
    lognormal.n as lognormal_n,
    lognormal.aic as lognormal_aic,
    totals.vessels,
    indices.family,
    of_catch.terms as catch_terms,
    of_catch.n as catch_n,
    of_catch.aic as catch_aic,
    of_catch.dispersion,
    of_catch.power
from indices
left join totals on indices.index_name = totals.index_name
left join outcomes on indices.index_name = outcomes.index_name
left join models as binomial
    on indices.index_name = binomial.index_name and binomial.submodel = 'binomial'
left join models as lognormal
    on indices.index_name = lognormal.index_name and lognormal.submodel = 'lognormal'
left join models as of_catch
    on indices.index_name = of_catch.index_name and of_catch.submodel <> 'binomial'
order by indices.index_name
