-- For the data tests, which hold the results to these counts. No result is made from them.

select
    sets.program,
    sets.exclusion_reason,
    catch.species,
    catch.fate,
    count(*) filter (catch.fault is null) as row_count,
    sum(catch.animals) as animals
from {{ ref('stg_observer_catch') }} as catch
inner join {{ ref('int_observer_sets') }} as sets using (trip_id, set_number)
group by all
