-- A trip without the species enters only through its effort, so no row is ever made for a zero.

with by_trip as (
    select members.part, discards.kind, sets.trip_key, sum(discards.animals) as catch
    from {{ ref('int_cell_discards') }} as discards
    inner join {{ ref('int_cell_sets') }} as sets using (set_key)
    inner join {{ ref('int_plan_cells') }} as members on discards.cell = members.cell
    group by all
),

sums as (
    select
        part,
        kind,
        count(*) as trips_with_catch,
        sum(catch) as catch,
        sum(catch * catch) as squares,
        sum(catch * effort) as products
    from by_trip
    inner join {{ ref('int_plan_trips') }} using (part, trip_key)
    group by all
),

measured as (
    select
        sums.*,
        sums.catch / parts.observed_trips as catch_per_trip,
        catch_per_trip / parts.trip_effort as rate,
        nullif(parts.observed_trips - 1, 0) * catch_per_trip as divisor,
        (sums.squares - sums.catch * catch_per_trip) / divisor as about_mean,
        (sums.squares - 2 * rate * sums.products + rate * rate * parts.effort_squares) / divisor
            as about_ratio,
        settings.catch_unit = 'animals' as is_count,
        -- As in `ratio`, trips that agree by chance make no count surer than a Poisson count.
        if(is_count, 1, 0) as least_dispersion
    from sums
    inner join {{ ref('int_plan_parts') }} as parts using (part)
    cross join {{ ref('stg_settings') }} as settings
)

select
    part,
    kind,
    trips_with_catch,
    catch_per_trip,
    rate,
    if(about_mean < least_dispersion, least_dispersion, about_mean) as dispersion,
    if(about_ratio < least_dispersion, least_dispersion, about_ratio) as residual_dispersion,
    -- A negative binomial count is a Poisson number of encounters of (d - 1) ÷ ln d animals each.
    -- Weights have no such law, so their encounter is a trip that caught any.
    case
        when not is_count then catch / trips_with_catch
        when dispersion < 1 + 1e-9 then 1
        else (dispersion - 1) / ln(dispersion)
    end as catch_per_encounter
from measured
