{{ config(materialized='ephemeral', tags=['needs_lengths']) }}

-- The measured animals' weights turn a weighed catch into numbers, so a slip of unit in them is one
-- in every number at length. Each is compared with whatever else tells the same weight.

with animals as not materialized (
    select * from {{ ref('int_measured_animals') }}
),

weighed as (
    select species, count, place, own_weight / length ^ 3 as stoutness from animals
    where own_weight is not null
),

usual_weights as (
    select species, median(stoutness) as usual from weighed
    group by all
),

comparisons as (
    select
        species,
        'whose weight from weight_a and weight_b' as subject,
        'that of the weighed ones' as yardstick,
        curve_weight / own_weight as ratio,
        own_weight is null as is_relied_on,
        count,
        place
    from animals
    where curve_weight is not null
    union all
    select
        species,
        'whose mean weight',
        'that of the sets'' catch, where it was both counted and weighed',
        if(is_counted, mean_weight / animal_weight, null),
        not is_counted,
        measured,
        place
    from {{ ref('int_set_lengths') }}
    where unused_reason is null
)

select
    format('{} of a weight that is far from the usual one for their length', species) as what,
    sum(count) as animals,
    min(place) as place
from weighed
inner join usual_weights using (species)
where stoutness not between usual / 20 and usual * 20
group by species
union all
select
    format('{} {} is {:.3g} times {}', species, subject, median(ratio), yardstick),
    sum(count) filter (is_relied_on),
    min(place) filter (is_relied_on)
from comparisons
group by species, subject, yardstick
having bool_or(is_relied_on) and count(ratio) >= 10 and median(ratio) not between 0.5 and 2
