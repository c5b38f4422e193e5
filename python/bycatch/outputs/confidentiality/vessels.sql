-- The vessels behind each cell. Three of them are kept, which is all that the rule needs.

-- "007", "7" and "7 " may be one vessel, and "unknown" is none.
create temp macro bare(id) as ltrim(regexp_replace(upper(id), '[^\pL\pN]', '', 'g'), '0');

create temp macro vessel(id) as case
    when bare(id) not in ('', 'NA', 'NAN', 'NONE', 'NULL', 'MISSING', 'UNK', 'UNKNOWN')
        then bare(id)
end;

create temp macro three_of(id) as coalesce(
    list_sort(list(distinct id) filter (id is not null))[:3], []
);

create temp macro any_unknown(id) as count(id) < count(*);

create temp view used_sets as
select * replace (vessel(vessel_id) as vessel_id) from warehouse.intermediate.int_observer_sets
where exclusion_reason is null;

create temp view all_trips as
select * replace (vessel(vessel_id) as vessel_id) from warehouse.main.logbook_trips;

create temp view sample_vessels as
select
    fishery,
    program,
    region,
    year,
    three_of(vessel_id) as known,
    any_unknown(vessel_id) as incomplete
from used_sets
group by fishery, program, region, year;

-- Effort is the logbook's less the research fishery's, so a vessel that did only research is not in
-- it. Effort less observed effort is that of the vessels with unobserved sets, so those must be
-- three as well.
create temp view effort_vessels as
with logbook as (
    select fishery, region, year, vessel_id, sum(effort) as effort from all_trips
    where exclusion_reason is null
    group by all
),

observed as (
    select
        fishery,
        region,
        year,
        vessel_id,
        sum(effort) as any_program,
        sum(effort) filter (program = 'research') as research
    from used_sets
    group by all
),

counted as (
    select fishery, region, year, vessel_id, effort > coalesce(any_program, 0) as has_unobserved
    from logbook
    left join observed using (fishery, region, year, vessel_id)
    where effort > coalesce(research, 0)
    qualify has_unobserved or not bool_or(has_unobserved) over (partition by fishery, region, year)
),

commercial as (
    select fishery, region, year, three_of(vessel_id) as known, any_unknown(vessel_id) as incomplete
    from counted
    group by fishery, region, year
)

select
    fishery,
    region,
    year,
    effort_source <> 'logbook' as is_given,
    if(is_given or effort = 0, [], coalesce(known, [])) as known,
    is_given or coalesce(incomplete, false) as incomplete
from warehouse.main.fishing_effort
left join commercial using (fishery, region, year);

-- A species' part is its own catch, and a group's is its catch less that of its listed members.
create temp table listed_members (species text, member text);

create temp view catch_vessels as
with signed as (
    select set_key, species, fate, animals from warehouse.intermediate.int_set_discards
    union all
    select set_key, listed.species, fate, -animals
    from warehouse.intermediate.int_set_discards as discards
    inner join listed_members as listed on discards.species = listed.member
),

parts as (
    select set_key, species, fate from signed
    group by all
    having sum(animals) > 0
)

select
    fishery,
    program,
    species,
    fate,
    region,
    year,
    three_of(vessel_id) as known,
    any_unknown(vessel_id) as incomplete
from parts
inner join used_sets using (set_key)
group by fishery, program, species, fate, region, year;

-- Observed effort less that of the positive sets is the effort of the sets without a catch.
create temp view zero_vessels as
with observed as (
    select fishery, region, year, vessel_id, count(*) as n from used_sets
    where program = 'commercial'
    group by all
),

positive as (
    select fishery, species, fate, region, year, vessel_id, count(*) as m
    from warehouse.intermediate.int_set_discards
    inner join used_sets using (set_key)
    where program = 'commercial'
    group by all
),

every_vessel as (
    select observed.*, species, fate from observed
    inner join warehouse.main.observer_strata using (fishery, region, year)
    union all by name
    select * exclude (m), -m as n from positive
),

with_zeros as (
    select fishery, species, fate, region, year, vessel_id from every_vessel
    group by all
    having sum(n) > 0
)

select
    fishery,
    species,
    fate,
    region,
    year,
    three_of(vessel_id) as known,
    any_unknown(vessel_id) as incomplete
from with_zeros
group by fishery, species, fate, region, year;

create temp view filter_vessels as
select
    fishery,
    exclusion_reason,
    count(*) as trips,
    three_of(vessel_id) as known,
    any_unknown(vessel_id) as incomplete
from all_trips
group by fishery, exclusion_reason;

create temp view index_rows as
select
    index_name, file_number, line, year, latitude, longitude, catch, vessel(vessel_id) as vessel_id
from warehouse.intermediate.int_index_rows
where exclusion_reason is null;

-- Each index, and its years, squares and length bins. Where anything was caught, the vessels that
-- caught it are the ones that count. Only a part that is in every total has a size, and can shield
-- another: a year of nothing but catches stays out of the binomial model.
create temp view index_part_vessels as
with parts as (
    select
        index_name,
        'index' as kind,
        '' as part,
        vessel_id,
        catch > 0 as is_positive,
        true as shields
    from index_rows
    union all
    select
        index_name,
        'year',
        year::text,
        vessel_id,
        catch > 0,
        years.index is not null and frequency < 1
    from index_rows
    inner join warehouse.main.abundance_indices as years using (index_name, year)
    union all
    select
        index_name,
        'square',
        floor(latitude)::integer || ' ' || floor(longitude)::integer,
        vessel_id,
        catch > 0,
        true
    from index_rows
    where latitude is not null and longitude is not null
),

counted as (
    from parts
    qualify is_positive or not bool_or(is_positive) over (partition by index_name, kind, part)
)

select
    index_name,
    kind,
    part,
    if(bool_and(shields and is_positive), count(*), null) as size,
    three_of(vessel_id) as known,
    any_unknown(vessel_id) as incomplete
from counted
group by index_name, kind, part
union all
select
    index_name,
    'length',
    length_from::text,
    animals,
    range(least(coalesce(vessels, 0), 3))::text[],
    vessels is null
from warehouse.main.index_length_frequencies;

create temp view index_pairs as
select one.index_name, other.index_name as other_name
from warehouse.main.index_status as one
inner join warehouse.main.index_status as other
    on one.feed = other.feed and one.index_name < other.index_name;

-- One index less another of the same feed leaves the rows, or the catches, in which they differ.
create temp view index_differences as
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
group by index_name, other_name, year, kind;

-- What is withheld, and why. Python fills these, and the settings in force.
create temp table withheld_samples (
    fishery text, program text, region text, year integer, reason text
);
create temp table withheld_effort (fishery text, region text, year integer, reason text);
create temp table withheld_catches (
    fishery text, program text, species text, fate text, region text, year integer, reason text
);
create temp table withheld_zeros (
    fishery text, species text, fate text, region text, year integer, reason text
);
create temp table withheld_index_parts (index_name text, kind text, part text, reason text);
create temp table trip_counts (fishery text, exclusion_reason text, trips bigint, reason text);
create temp table settings (
    method text, pooling text, first_reference_year integer, last_reference_year integer
);
