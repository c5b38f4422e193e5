{{ config(materialized='ephemeral') }}

-- Each row of catch, raised to its whole set.

select
    sets.set_key,
    catch.file_number,
    catch.line,
    catch.species,
    catch.disposition,
    catch.fate,
    catch.condition,
    catch.animals is null as is_unweighed,
    catch.raising_factor / sets.sampled_share as raising,
    coalesce(catch.animals, catch.number * means.mean_weight) as animals_seen,
    animals_seen * raising as animals,
    catch.number * raising as number
from {{ ref('stg_observer_catch') }} as catch
inner join {{ ref('int_observer_sets') }} as sets using (trip_id, set_number)
left join {{ ref('int_mean_weights') }} as means
    on
        sets.fishery = means.fishery
        and sets.year = means.year
        and catch.species = means.species
        and (catch.fate is not null) = means.is_discard
where catch.fault is null and sets.exclusion_reason is null
