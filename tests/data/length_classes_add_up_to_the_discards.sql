{{ config(tags=['needs_lengths']) }}

-- Each composition's classes, in the unit of its catch, against the estimates of both fates.

with classes as (
    select fishery, species, region, year, sum(animals) as animals, sum(share) as share
    from {{ ref('discard_lengths') }}
    group by all
),

sizes as (
    select * from {{ ref('discard_sizes') }}
    where animals > 0
),

estimates as (
    select fishery, species, region, year, sum(discards) as discards
    from {{ ref('discard_estimates') }}
    semi join {{ settings('method', 'pooling') }} using (method, pooling)
    group by all
)

select * from classes
full join sizes using (fishery, species, region, year)
left join estimates using (fishery, species, region, year)
where (
    abs(classes.share - 1) < 1e-9
    and abs(classes.animals / sizes.animals - 1) < 1e-9
    and abs(classes.animals * if(catch_unit = 'animals', 1, mean_weight) / discards - 1) < 1e-9
) is not true
