-- A set's catch is summed per species, or species group, and fate before any rate is taken.

select
    catch.set_key,
    members.species,
    catch.fate,
    {{ strict_sum('catch.animals') }} as animals,
    {{ strict_sum('catch.animals_seen') }} as animals_seen,
    {{ strict_sum('catch.animals * catch.raising') }} as raised_squares
from {{ ref('int_set_catch') }} as catch
inner join {{ ref('stg_species_members') }} as members on catch.species = members.member
where catch.fate is not null and catch.animals is distinct from 0
group by all
