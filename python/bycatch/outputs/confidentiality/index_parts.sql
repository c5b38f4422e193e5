-- The vessels behind the parts of each index.

create view index_rows as
select
    index_name, file_number, line, year, latitude, longitude, catch, vessel(vessel_id) as vessel_id
from warehouse.intermediate.int_index_rows
where exclusion_reason is null;

create macro square(north, east) as floor(north)::integer || ' ' || floor(east)::integer;

-- Each index, and its years, squares and length bins. Where anything was caught, the vessels that
-- caught it are the ones that count. Only a part that is in every total has a size, and can shield
-- another: a year of nothing but catches stays out of the binomial model.
create view index_part_vessels as
with parts as (
    select index_name, vessel_id, catch, 'index' as kind, '' as part, true as shields
    from index_rows
    union all
    select index_name, vessel_id, catch, 'year', year::text, index is not null and frequency < 1
    from index_rows
    inner join warehouse.main.abundance_indices using (index_name, year)
    union all
    select index_name, vessel_id, catch, 'square', square(latitude, longitude), true
    from index_rows
    where latitude is not null and longitude is not null
),

spelt as (
    select index_name, vessel(vessel_id) as vessel, count(distinct vessel_id) as ways
    from warehouse.intermediate.int_index_rows
    where exclusion_reason is null
    group by all
),

-- A length bin counts spellings. It has the fewest vessels that could account for so many.
spellings as (
    select
        index_name,
        coalesce(max(ways) filter (vessel is not null), 1) as most,
        coalesce(sum(ways) filter (vessel is null), 0) as unknown
    from spelt
    group by all
),

counted as (
    select *, catch > 0 as is_positive from parts
    qualify is_positive or not bool_or(is_positive) over (partition by index_name, kind, part)
)

select
    index_name,
    kind,
    part,
    if(bool_and(shields and is_positive), count(*), null) as size,
    three_of(vessel_id)
from counted
group by all
union all
select
    index_name,
    'length',
    length_from::text,
    animals,
    range(least(coalesce(ceil((vessels - unknown) / most), 0), 3)::integer)::text[]
    || if(vessels is null or unknown > 0, [null], [])
from warehouse.main.index_length_frequencies
left join spellings using (index_name);

create view index_pairs as
select one.index_name, other.index_name as other_name
from warehouse.main.index_status as one
inner join warehouse.main.index_status as other
    on one.feed = other.feed and one.index_name < other.index_name;

-- One index less another of the same feed leaves the rows, or the catches, in which they differ.
create view index_differences as
with sides as (
    select
        pairs.*,
        index_rows.* exclude (index_name),
        index_rows.index_name = pairs.index_name as is_first
    from index_pairs as pairs
    inner join index_rows on index_rows.index_name in (pairs.index_name, pairs.other_name)
    qualify count(distinct is_first) over (partition by pairs.index_name, other_name, year) = 2
),

compared as (
    select
        index_name,
        other_name,
        year,
        any_value(vessel_id) as vessel_id,
        count(*) = 1 as in_one,
        sum(if(is_first, catch, -catch)) <> 0 as catch_differs
    from sides
    group by index_name, other_name, year, file_number, line
),

differences as (
    select *, 'rows' as kind from compared where in_one
    union all
    select *, 'catch' from compared where catch_differs
)

select index_name, other_name, kind, year::text as part, three_of(vessel_id) as known
from differences
group by all;
