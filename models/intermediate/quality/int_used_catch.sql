-- For the data tests, which hold the results to these counts. No result is made from them.

select
    sets.program,
    sets.exclusion_reason,
    catch.species,
    catch.fate,
    count(*) filter (catch.fault is null) as row_count,
    {{ strict_sum(
        'coalesce(catch.animals, catch.number * means.mean_weight)'
        ~ ' * catch.raising_factor / nullif(sets.sampled_share, 0)'
    ) }} as animals
from {{ ref('stg_observer_catch') }} as catch
inner join {{ ref('int_observer_sets') }} as sets using (trip_id, set_number)
left join {{ ref('int_mean_weights') }} as means
    on
        sets.fishery = means.fishery
        and sets.year = means.year
        and catch.species = means.species
        and (catch.fate is not null) = means.is_discard
group by all
