{{ config(tags=['needs_lengths']) }}

with sums as (
    select
        composition,
        sum(length_sum) / sum(animals) as mean_length,
        -- The few without a weight take the others' mean.
        sum(with_weight) / sum(animals) as share_with_weight,
        share_with_weight >= 0.9 as has_weight,
        case when has_weight then sum(weight_sum) / sum(with_weight) end as mean_weight,
        sum(animals) as animals
    from {{ ref('int_length_classes') }}
    group by composition
),

errors as (
    select * from {{ ref('length_errors') }}
    where bin is null
)

select
    compositions.fishery,
    species,
    compositions.region,
    compositions.year,
    if(compositions.discards = 0, 0, sums.animals) as animals,
    case
        when sums.animals is not null
            then if(units.catch_unit = 'animals', errors.discards_se, errors.animals_se)
    end::double as animals_se,
    if(compositions.discards = 0, 0, sums.animals * sums.mean_weight) as weight,
    case
        when has_weight then if(units.catch_unit = 'animals', errors.weight_se, errors.discards_se)
    end::double as weight_se,
    sums.mean_length,
    errors.mean_length_se::double as mean_length_se,
    sums.mean_weight,
    case when has_weight then errors.mean_weight_se end::double as mean_weight_se,
    compositions.trips_measured,
    compositions.animals_measured::bigint as animals_measured,
    errors.n_effective::double as n_effective,
    compositions.share_borrowed,
    bins.bins_from,
    bins.bins_to,
    bins.bins_by,
    (select settings.lengths ->> 'unit' from {{ settings('lengths') }} as settings) as length_unit,
    units.catch_unit,
    case
        when compositions.discards is null then 'No composition: the discards have no estimate.'
        when compositions.discards = 0 then 'No composition: the estimate of the discards is 0.'
        when sums.animals is null
            then 'No composition: no lengths are from a cell with estimated discards.'
        when errors.mean_length_se is null
            then 'No error: all the lengths, or all the discards, are from one sampling unit.'
        when errors.is_by_trip
            then 'All the lengths are from one vessel, so their errors rest on its trips.'
        when share_with_weight > 0 and not has_weight
            then 'No weight: too few have one. Add weight_a and weight_b to lookups/species.csv.'
    end as note
from {{ ref('int_compositions') }} as compositions
inner join {{ ref('int_length_bins') }} as bins using (species)
inner join {{ ref('stg_catch_units') }} as units using (species)
left join sums using (composition)
left join errors using (composition)
order by all
