-- Stored, since it passes over the catch, and no method or mortality rate changes it.

with sets as (
    select * from {{ ref('int_observer_sets') }}
    inner join {{ ref('int_cell_sets') }} using (set_key, effort)
    inner join {{ ref('int_sampling_units') }} using (fishery)
    where sampling_unit = 'trip' and vessel_id is not null
),

trips as (
    select
        fishery,
        year,
        trip_key,
        min({{ vessel_key('vessel_id') }}) as vessel,
        sum(weight * effort) as effort
    from sets
    group by all
),

vessels as (
    select
        fishery,
        year,
        vessel,
        sum(effort) as effort,
        sum(effort ^ 2) as trip_squares
    from trips
    group by all
),

fleet as (
    select fishery, year, vessel, sum(effort) as effort from {{ ref('int_vessel_years') }}
    group by all
),

-- Where observers boarded most of the fleet, its vessels are no sample, however they differ.
boarded as (
    select fishery, year
    from fleet
    left join vessels using (fishery, year, vessel)
    group by all
    having sum(fleet.effort) filter (vessels.effort is not null) > 2 / 3 * sum(fleet.effort)
),

years as (
    select
        fishery,
        year,
        sum(effort) as x,
        sum(trip_squares) as trip_xx,
        sum(effort ^ 2) as vessel_xx,
        x ^ 2 / vessel_xx - 1 as degrees_of_freedom
    from vessels
    anti join boarded using (fishery, year)
    group by all
    having count(*) > 1 and x > 0
),

by_trip as (
    select fishery, year, kind, trip_key, sum(discards.weight * animals) as y
    from {{ ref('int_cell_discards') }} as discards
    inner join sets using (set_key)
    semi join years using (fishery, year)
    group by all
),

by_vessel as (
    select fishery, year, kind, vessel, sum(y) as catch, sum(y * y) as yy, sum(y * effort) as xy
    from by_trip
    inner join trips using (fishery, year, trip_key)
    group by all
),

-- The squared residuals about each year's rate, of trips and of vessels.
variances as (
    select
        fishery,
        kind,
        degrees_of_freedom,
        sum(catch) / x as rate,
        greatest(sum(yy) - 2 * rate * sum(xy) + rate ^ 2 * trip_xx, 1e-6 * sum(yy))
        / (1 - trip_xx / x ^ 2) as of_trips,
        (sum(catch ^ 2) - 2 * rate * sum(catch * effort) + rate ^ 2 * vessel_xx)
        / (1 - vessel_xx / x ^ 2) as of_vessels
    from by_vessel
    inner join vessels using (fishery, year, vessel)
    inner join years using (fishery, year)
    group by fishery, year, kind, degrees_of_freedom, x, trip_xx, vessel_xx
),

-- The design effect is over 2, and five of its standard errors above 1.
clustered as (
    select fishery, kind, sum(of_vessels) / sum(of_trips) as effect, count(*) as years
    from variances
    where degrees_of_freedom > 1e-6
    group by all
    having effect > greatest(2, 1 + 5 * sqrt(2 / sum(degrees_of_freedom)))
)

select
    'vessels_differ' as check_name,
    max(years) as rows_affected,
    format(
        '{} in {}: the error by vessel is about {:.1f} times that by trip',
        species, fishery, sqrt(max(effect))
    ) as detail,
    false as is_minor
from clustered
inner join {{ ref('int_species_fates') }} using (kind)
group by fishery, species
union all
select
    'errors_by_trip',
    count(*) filter (unit_key = trip_key) as unnamed,
    format('{}: {:,} of {:,} sets name no vessel', fishery, unnamed, count(*)),
    unnamed <= 0.1 * count(*)
from {{ ref('int_cell_sets') }}
inner join {{ ref('int_cells') }} using (cell)
inner join {{ ref('int_sampling_units') }} using (fishery)
where sampling_unit = 'vessel'
group by fishery
having unnamed > 0
