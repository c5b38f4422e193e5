-- Each relation beside the reasons to withhold its figures. A figure that is computed from others
-- is published only if they all are, so it can tell nothing that they do not.

create temp view withheld_commercial as from withheld_samples where program = 'commercial';

create temp view withheld_research as from withheld_samples where program = 'research';

create temp view withheld_strata as from withheld_catches where program = 'commercial';

create temp view withheld_counts as from withheld_catches where program = 'research';

create temp view judged_fishing_effort as
select
    fishing.*,
    effort.reason as why_effort,
    -- A figure that was given in the logbook's place says nothing of the logbook's own vessels.
    if(effort_source = 'logbook', null, 'vessels unknown') as why_logbook,
    (
        select max(reason) from withheld_research as research
        where
            research.fishery = fishing.fishery
            and research.year = fishing.year
            and fishing.region in (research.region, 'combined')
    ) as why_research
from warehouse.main.fishing_effort as fishing
left join withheld_effort as effort using (fishery, region, year);

create temp view judged_observer_coverage as
select coverage.*, sample.reason as why_sample, effort.reason as why_effort
from warehouse.main.observer_coverage as coverage
left join withheld_commercial as sample using (fishery, region, year)
left join withheld_effort as effort using (fishery, region, year);

create temp view judged_research_discards as
select research.*, sample.reason as why_sample, counts.reason as why_stratum
from warehouse.main.research_discards as research
left join withheld_research as sample using (fishery, region, year)
left join withheld_counts as counts using (fishery, species, fate, region, year);

create temp view judged_observer_strata as
select
    strata.*,
    sample.reason as why_sample,
    stratum.reason as why_stratum,
    positives.reason as why_positives,
    efforts.reason as why_positive_effort
from warehouse.main.observer_strata as strata
left join withheld_commercial as sample
    on
        (strata.fishery, strata.region) = (sample.fishery, sample.region)
        and strata.year is not distinct from sample.year
left join withheld_strata as stratum
    on
        (strata.fishery, strata.species, strata.fate, strata.region)
        = (stratum.fishery, stratum.species, stratum.fate, stratum.region)
        and strata.year is not distinct from stratum.year
left join withheld_positives as positives
    on
        (strata.fishery, strata.species, strata.fate, strata.region)
        = (positives.fishery, positives.species, positives.fate, positives.region)
        and strata.year is not distinct from positives.year
left join withheld_positive_effort as efforts
    on
        (strata.fishery, strata.species, strata.fate, strata.region)
        = (efforts.fishery, efforts.species, efforts.fate, efforts.region)
        and strata.year is not distinct from efforts.year;

create temp table judged_discard_estimates as
with estimates as (
    select *, if(pooling = 'pooled', null, year) as sample_year
    from warehouse.main.discard_estimates
),

expansion as (
    select expand, models_cells::boolean as models_cells from settings
),

-- A model's every figure rests on all of the fishery's strata.
modelled as (
    select fishery, species, fate, max(reason) as why_model
    from (
        from withheld_strata
        union all by name
        from withheld_positives
    ) as parts
    group by all
),

weighted as (
    select fishery, year, 'combined' as region, max(reason) as why_weights from withheld_effort
    group by all
),

borrowed as (
    select
        fishery,
        strata.species,
        fate,
        region,
        max(reason) filter (year is null) as why_pooled,
        max(reason) filter (
            year >= coalesce(first_reference_year, year)
            and year <= coalesce(last_reference_year, year)
        ) as why_reference_years
    from withheld_strata as strata
    cross join settings
    group by all
)

select
    estimates.* exclude (sample_year),
    sample.reason as why_sample,
    stratum.reason as why_stratum,
    positives.reason as why_positives,
    own_year.reason as why_own_year,
    if(pooling = 'stratified', cells.of_effort, effort.reason) as why_effort,
    -- Such an estimate adds the year's own catch, and its variance tells the year's coverage.
    if(expand = 'unobserved', coalesce(why_own_year, effort.reason), null) as why_expansion,
    coalesce(why_stratum, case
        when method = 'model' and not models_cells then coalesce(why_model, why_weights)
        when method not in ('delta_lognormal', 'mean_ratio', 'ratio') then 'vessels unknown'
        when pooling = 'stratified' then cells.of_rate
        when rate_source is null or rate_source in ('own_year', 'all_years') then null
        when rate_source = 'reference_years' then why_reference_years
        else 'vessels unknown'
    end) as why_rate,
    -- Where ratio or a stratum saw no animal, its upper bound comes from the catches of all years.
    case
        when rate = 0 and why_rate is null
            then if(method = 'ratio' or pooling = 'stratified', why_pooled, null)
    end as why_bounds
from estimates
cross join expansion
left join borrowed using (fishery, species, fate, region)
left join modelled using (fishery, species, fate)
left join weighted using (fishery, region, year)
left join withheld_effort as effort using (fishery, region, year)
left join withheld_stratified as cells using (fishery, species, fate, region, year)
left join withheld_strata as own_year using (fishery, species, fate, region, year)
left join withheld_commercial as sample
    on
        (estimates.fishery, estimates.region) = (sample.fishery, sample.region)
        and estimates.sample_year is not distinct from sample.year
left join withheld_strata as stratum
    on
        (estimates.fishery, estimates.species, estimates.fate, estimates.region)
        = (stratum.fishery, stratum.species, stratum.fate, stratum.region)
        and estimates.sample_year is not distinct from stratum.year
left join withheld_positives as positives
    on
        (estimates.fishery, estimates.species, estimates.fate, estimates.region)
        = (positives.fishery, positives.species, positives.fate, positives.region)
        and estimates.sample_year is not distinct from positives.year;

create temp view judged_method_comparison as
from warehouse.main.method_comparison
inner join (
    select fishery, species, fate, region, pooling, year, max(columns('^why_'))
    from judged_discard_estimates
    group by all
) as methods using (fishery, species, fate, region, pooling, year);

create temp table judged_catch_scenarios as
with estimated as (
    select
        scenario,
        estimates.species,
        region,
        fishery,
        year,
        max(coalesce(
            why_rate, why_effort, why_expansion, if(scenario = 'base', null, why_bounds)
        )) as reason
    from judged_discard_estimates as estimates
    inner join settings using (method, pooling)
    cross join (values ('low'), ('base'), ('high')) as scenarios (scenario)  -- noqa: AL05
    group by all
),

research as (
    select species, region, fishery, year, max(reason) as reason from withheld_counts
    group by all
),

-- A reported part is public if every row that it adds up is. A combined row replaces the regions'.
reports as (
    select fishery, species, region, year, bool_and(coalesce(cleared, false)) as cleared
    from warehouse.staging.stg_reported_discards
    group by all
),

with_combined as (
    from reports
    union all
    select fishery, species, 'combined', year, bool_and(cleared) from reports
    group by fishery, species, year
    having not bool_or(region = 'combined')
),

reported as (
    select members.species, region, fishery, year, bool_and(cleared) as cleared
    from with_combined
    inner join warehouse.staging.stg_species_members as members
        on with_combined.species = members.member
    group by all
),

first_three_years as (
    select scenario, species, region, fishery, list_max(list(reason order by year)[:3]) as reason
    from estimated
    group by all
)

select
    scenarios.*,
    case basis
        when 'estimated' then estimated.reason
        when 'back_calculated' then first_three_years.reason
        when 'observed' then research.reason
        else if(basis = 'reported' and reported.cleared, null, 'vessels unknown')
    end as why_part
from warehouse.main.catch_scenarios as scenarios
left join estimated using (scenario, species, region, fishery, year)
left join first_three_years using (scenario, species, region, fishery)
left join research using (species, region, fishery, year)
left join reported using (species, region, fishery, year);

create temp macro parts_of(wanted) as table
    select species, region, year, max(why_part) as why_part from judged_catch_scenarios
    where scenario = wanted
    group by all;

create temp view judged_scenario_low as
from warehouse.main.scenario_low inner join parts_of('low') using (species, region, year);

create temp view judged_scenario_base as
from warehouse.main.scenario_base inner join parts_of('base') using (species, region, year);

create temp view judged_scenario_high as
from warehouse.main.scenario_high inner join parts_of('high') using (species, region, year);

-- An interval also weighs how far the year's own sets are from the rate that it was given.
create temp view judged_total_mortality as
with parts as (
    select
        species,
        region,
        fishery,
        year,
        max(why_part) filter (scenario = 'base') as why_total,
        max(why_part) as why_scenarios
    from judged_catch_scenarios
    group by all
),

own_years as (
    select species, region, fishery, year, max(reason) as why_own_year from withheld_strata
    group by all
),

fisheries as (
    select
        species,
        region,
        unnest([if(fishery = 'all', 'all (as reported)', fishery), 'all']) as name,
        year,
        why_total,
        coalesce(why_scenarios, why_own_year) as why_interval
    from parts
    left join own_years using (species, region, fishery, year)
),

sums as (
    select species, region, name as fishery, year, max(columns('^why_')) from fisheries
    group by all
)

from warehouse.main.total_mortality inner join sums using (species, region, fishery, year);

-- One year's trips at one filter are mostly of a vessel or two, so only all years together appear.
create temp view judged_logbook_summary as
select * exclude (reason), reason as why_trips from trip_counts;

-- The hash of a file of a few figures would confirm a guess at them.
create temp view judged_feed_files as
select
    *,
    case
        when feed in ('annual_effort', 'reported_discards') or starts_with(feed, 'sources/')
            then 'vessels unknown'
    end as why_hash
from warehouse.main.feed_files;

create temp view judged_data_quality as from warehouse.main.data_quality;

create temp view judged_refreshes as from warehouse.main.refreshes;

create temp macro withheld_parts(wanted) as table
    select index_name, part, reason as why_part from withheld_index_parts
    where kind = wanted;

-- All rows less those in the binomial model are the rows of the years with too few catches.
create temp view judged_index_status as
with years as (
    select index_name, max(why_part) as why_year from withheld_parts('year')
    group by all
)

select status.*, whole.part, whole.why_part, years.why_year
from warehouse.main.index_status as status
left join withheld_parts('index') as whole using (index_name)
left join years using (index_name);

create temp view judged_index_selection as
from warehouse.main.index_selection left join withheld_parts('index') using (index_name);

create temp view judged_index_variances as
from warehouse.main.index_variances left join withheld_parts('index') using (index_name);

-- The reason that a fit failed can quote a factor's level, which may be a vessel.
create temp view judged_abundance_indices as
select
    years.* replace (if(status = 'fitted', years.reason, 'the fit failed') as reason),
    parts.why_part
from warehouse.main.abundance_indices as years
inner join warehouse.main.index_status using (index_name)
left join withheld_parts('year') as parts
    on years.index_name = parts.index_name and years.year::text = parts.part;

create temp view judged_index_length_frequencies as
select bins.*, coalesce(whole.why_part, parts.why_part) as why_part
from warehouse.main.index_length_frequencies as bins
left join withheld_parts('index') as whole on bins.index_name = whole.index_name
left join withheld_parts('length') as parts
    on bins.index_name = parts.index_name and bins.length_from::text = parts.part;

create temp view judged_index_squares as
select squares.*, parts.why_part
from warehouse.main.index_squares as squares
left join withheld_parts('square') as parts
    on
        squares.index_name = parts.index_name
        and squares.latitude || ' ' || squares.longitude = parts.part;
