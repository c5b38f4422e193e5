-- The grounds of policy.py. Each has a row, with a reason, for every figure of its own that is
-- withheld. A NULL year is all years together. grounds.py makes `unwatched`, `raised`, `positives`
-- and `positive_efforts`.

create macro is_reference_year(given) as (
    select given is not null and coalesce(given between first_year and last_year, true)
    from settings
);

create view samples as from withheld_samples where program = 'commercial';

create view catches as from withheld_catches where program = 'commercial';

-- Of these three, no total over years is published.
create view research_samples as
from withheld_samples where program = 'research' and year is not null;

create view research_catches as
from withheld_catches where program = 'research' and year is not null;

create view efforts as from withheld_efforts where year is not null;

-- Where there are lengths or strata, lengths.sql and strata.sql add to these.
create table measured (fishery text, species text, region text, year integer, reason text);

create table thin_bins (species text, reason text);

create table cell_catches as select * exclude (program) from catches;

create table cell_efforts as from efforts;

create table strata as from cell_catches where false;

create table borrowing (fishery text, region text, year integer, across text);

create view by_condition as
select distinct fishery, species from set_conditions inner join used_sets using (set_key);

create view anything as
from samples
union by name
from cell_catches
union by name
from research_catches
union by name
from cell_efforts
union by name
from unwatched
union by name
from measured;

create view unknown as select 'vessels unknown' as reason;

create view unchecked as select 'no rule clears such a figure' as reason;

create view single_rows as select 'would confirm a guess at the rows of a file' as reason;

-- A reported part is public if every row that it adds up is. A combined row replaces the regions'.
create view reports as
with given as (
    select fishery, species, region, year, bool_and(coalesce(cleared, false)) as cleared
    from warehouse.staging.stg_reported_discards
    group by all
),

with_combined as (
    from given
    union all
    select fishery, species, 'combined', year, bool_and(cleared) from given
    group by fishery, species, year
    having not bool_or(region = 'combined')
),

cleared as (
    select members.species, region, fishery, year
    from with_combined
    inner join warehouse.staging.stg_species_members as members
        on with_combined.species = members.member
    group by all
    having bool_and(cleared)
)

select fishery, species, region, year, 'vessels unknown' as reason
from warehouse.main.catch_scenarios
anti join cleared using (fishery, species, region, year)
where basis = 'reported';

-- One year's trips at one filter are mostly of a vessel or two, so only all years together appear.
-- No count of all trips is published, so these need no shields.
create view thin_filters as
select fishery, exclusion_reason, too_few(vessel_id) as reason from all_trips group by all;

-- Where effort is in trips, or the same on every trip, the kept trips are all years' effort.
create view trip_counts as
with unshown as (
    from efforts
    semi join (from efforts where region = 'combined') as combined using (fishery, year)
),

shown as (
    select fishery, not exceeds(max(effort / share), min(effort / share)) as is_even
    from kept_parts
    anti join unshown using (fishery, region, year)
    group by all
)

select
    fishery,
    exclusion_reason,
    count(*) as trips,
    exclusion_reason is null and bool_or(is_even or effort_unit ilike '%trip%') as tells_effort
from all_trips
left join shown using (fishery)
left join warehouse.staging.stg_fisheries using (fishery)
group by fishery, exclusion_reason;

create view index_parts as
select
    *,
    try_cast(part as integer) as year,
    try_cast(part as double) as length_from,
    try_cast(split_part(part, ' ', 1) as integer) as latitude,
    try_cast(split_part(part, ' ', 2) as integer) as longitude
from withheld_index_parts;

-- The reason that a fit failed can quote a factor's level, which may be a vessel.
create view index_values as
select years.* replace (if(status = 'fitted', years.reason, 'the fit failed') as reason)
from warehouse.main.abundance_indices as years
inner join warehouse.main.index_status using (index_name);
