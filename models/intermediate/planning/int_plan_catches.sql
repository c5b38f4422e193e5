with trips as (
    select * from {{ ref('int_plan_trip_catches') }}
    inner join {{ ref('int_plan_trips') }} using (part, trip_key)
),

means as (
    select
        part,
        kind,
        count(*) as trips_with_catch,
        count(distinct row(year, vessel)) as vessel_years_with_catch,
        {{ strict_sum('catch') }} as total,
        total / min(parts.observed_trips) as catch_per_trip,
        catch_per_trip / min(parts.trip_effort) as rate,
        sum(raised_squares) / total as raising,
        sum(sorting_variance) as sorting_variance
    from trips
    inner join {{ ref('int_plan_parts') }} as parts using (part)
    group by all
),

-- The residual of a trip without any is −rate × effort, so those trips need only their effort.
sums as (
    select
        part,
        kind,
        sum(catch * catch) as squares,
        sum(catch * effort) as products,
        sum((catch - rate * effort) ^ 4 - (rate * effort) ^ 4) as fourths
    from trips
    inner join means using (part, kind)
    group by all
),

measured as (
    select
        means.*,
        nullif(parts.observed_trips - 1, 0) * catch_per_trip as divisor,
        (sums.squares - total * catch_per_trip) / divisor as about_mean,
        (sums.squares - 2 * rate * sums.products + rate * rate * parts.effort_squares) / divisor
            as about_ratio,
        sums.fourths + rate ^ 4 * parts.effort_fourths as residual_fourths,
        kinds.catch_unit = 'animals' as is_count,
        -- As in `ratio`, trips that agree by chance make no count surer than a Poisson count.
        if(is_count, raising, 0) as least_dispersion,
        coalesce(
            unsampled.squares - 2 * rate * unsampled.products + rate ^ 2 * unsampled.effort_squares,
            0
        ) + if(is_count, sorting_variance, 0) as within_trips
    from means
    inner join sums using (part, kind)
    inner join {{ ref('int_plan_parts') }} as parts using (part)
    inner join {{ ref('int_species_fates') }} as kinds using (kind)
    left join {{ ref('int_plan_unsampled_sets') }} as unsampled using (part, kind)
)

select
    part,
    kind,
    is_count,
    total is null as is_unweighed,
    sorting_variance > 1e-9 * total as is_subsampled,
    trips_with_catch,
    vessel_years_with_catch,
    catch_per_trip,
    rate,
    raising,
    if(about_mean < least_dispersion, least_dispersion, about_mean) as dispersion,
    if(about_ratio < least_dispersion, least_dispersion, about_ratio) as residual_dispersion,
    -- The part of that dispersion which observing every trip would leave.
    if(
        within_trips / total < residual_dispersion,
        greatest(within_trips, 0) / total,
        residual_dispersion
    ) as within_dispersion,
    -- As many trips as the variance really rests on. Where all agree, there is no such number.
    case
        when about_ratio > 1e-6 * catch_per_trip
            then (residual_dispersion * divisor) ^ 2 / nullif(residual_fourths, 0)
    end as effective_trips
from measured
