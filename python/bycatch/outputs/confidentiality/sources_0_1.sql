-- sources.sql for a warehouse of release 0.1.0, which had no subsamples, lengths or split trips.

create view trip_parts as
select *, 1 as share from query_table(getvariable('trips'));

create view weighed as
select species from warehouse.main.observer_strata, settings where settings.catch_unit <> 'animals';

create table set_weights (set_key bigint, weight double, sampled_share double);
create table mean_weights (
    fishery text, year integer, species text, is_discard boolean, used_in text[], weighed_by text[]
);
create table set_conditions (set_key bigint, species text, condition text);
create table raised_catches (set_key bigint, species text, fate text);
create table floors (fishery text, species text, fate text, has_none boolean);
create table bounds_within_count (fishery text, species text, region text, year integer);
