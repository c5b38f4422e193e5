-- The vessels behind the catches.

-- What was kept is judged as a third fate.
create view set_catches as
select set_key, species, fate, animals from warehouse.intermediate.int_set_discards
union all
select set_key, species, 'kept', animals from kept_catch;

-- The positive sets of groups with listed members. Of a set with one such member and no other, a
-- group's figures say nothing that the member's do not.
create table group_sets as
select
    own.set_key,
    own.species,
    own.fate,
    exceeds(own.animals, coalesce(sum(members.animals) filter (is_direct), 0)) is not false
        as has_unlisted,
    count(members.set_key) filter (is_direct) > 1 as is_mixed,
    coalesce(list_sort(list(member) filter (members.set_key is not null)), []) as present
from set_catches as own
inner join contained using (species)
left join set_catches as members
    on (own.set_key, member, own.fate) = (members.set_key, members.species, members.fate)
group by own.set_key, own.species, own.fate, own.animals;

-- A group's animals less its members' are those of its unlisted members. Its sums of logs and
-- squares less theirs also leave the sets in which two members were caught together. And a mean
-- mortality gives the live animals in each condition.
create view catch_parts as
select set_key, species, fate, 'catch' as part from set_catches
anti join contained using (species)
where animals is distinct from 0
union all
select set_key, species, fate, 'catch' from group_sets where has_unlisted
union all
select set_key, species, fate, 'logs' from group_sets
where (has_unlisted or is_mixed) and fate <> 'kept'
union all
select set_key, species, 'live', 'condition ' || condition from set_conditions;

-- A catch that was counted and not weighed gives away the mean weight that it took.
create view thin_means as
with weighers as (
    select *, unnest(weighed_by || [null]) as spelling from mean_weights
    where used_in is not null and weighed_by is not null
),

thin as (
    select
        fishery,
        year,
        species as member,
        unnest(used_in) as region,
        if(is_discard, ['dead', 'live'], ['kept']) as fates
    from weighers
    group by fishery, year, species, used_in, is_discard
    having count(distinct vessel(spelling)) < 3
)

select distinct fishery, species, unnest(fates) as fate, region, year, true as has_thin_mean
from thin
inner join warehouse.staging.stg_species_members using (member);

create view catch_vessels as
select
    fishery,
    program,
    species,
    fate,
    part,
    region,
    year,
    if(bool_or(has_thin_mean), [], three_of(vessel_id))
from catch_parts
inner join used_sets using (set_key)
left join thin_means using (fishery, species, fate, region, year)
where part <> 'logs' or program = 'commercial'
group by all;

-- A bound can be what was seen, and the raised catch less that is of the vessels that subsampled.
create view raised_vessels as
select fishery, program, species, fate, region, year, three_of(vessel_id) from catch_parts
semi join raised_catches using (set_key, species, fate)
inner join used_sets using (set_key)
where part = 'catch' and program = 'commercial'
group by all;

-- The mixtures of members that a group was caught in, where it is ever more than one of them.
create view mixtures as
with counted as (
    select
        fishery,
        species,
        fate,
        region,
        year,
        present,
        count(distinct vessel_id) as vessels,
        bool_or(has_unlisted or is_mixed) as is_own
    from group_sets
    inner join used_sets using (set_key)
    where program = 'commercial' and fate <> 'kept'
    group by all
)

select
    fishery, 'commercial', species, fate, region, year, list(present order by present), min(vessels)
from counted
group by all
having bool_or(is_own)
order by all;
