{{ config(tags=['needs_lengths']) }}

with classes as (
    select *, animals / sum(animals) over (partition by composition) as share
    from {{ ref('int_length_classes') }}
)

select
    compositions.fishery,
    species,
    compositions.region,
    compositions.year,
    sex,
    round(bins.bins_from + bin * bins.bins_by, 9) as length,
    classes.animals,
    errors.animals_se::double as standard_error,
    classes.share
from classes
inner join {{ ref('int_compositions') }} as compositions using (composition)
inner join {{ ref('int_length_bins') }} as bins using (species)
left join {{ ref('length_errors') }} as errors using (composition, sex, bin)
order by all
