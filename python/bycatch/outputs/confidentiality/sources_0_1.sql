-- sources.sql for a warehouse of release 0.1.0, which had no subsamples, lengths or split trips.

create temp view trip_parts as
select *, 1 as share from query_table(getvariable('trips'));

create temp view catch_units as
select distinct species, settings.catch_unit from warehouse.main.observer_strata, settings;

create temp table set_weights (set_key bigint, weight double, sampled_share double);
create temp table mean_weights (
    fishery text, year integer, species text, is_discard boolean, used_in text[], weighed_by text[]
);
create temp table set_conditions (set_key bigint, species text, condition text);
create temp table raised_catches (set_key bigint, species text, fate text);
create temp table floors (fishery text, species text, fate text, has_none boolean);
create temp table bounds_within_count (fishery text, species text, region text, year integer);
