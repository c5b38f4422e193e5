{{ config(tags=['needs_fractions']) }}

-- Observers who did not record what was kept make it seem that all was discarded.

with years as (
    select
        catch.fishery,
        cells.region,
        cells.year,
        count(distinct trip_key) as trips,
        count(distinct trip_key) filter (is_kept) as trips_keeping
    from {{ ref('int_fraction_catch') }} as catch
    inner join {{ ref('int_cells') }} as cells using (cell)
    group by all
),

silent_years as (
    select 'kept_catch_missing' as check_name, * from years
    -- By chance, at the share of the other years' trips that keep any, less than once in 1,000.
    qualify
        trips_keeping = 0
        and (
            1 - sum(trips_keeping) over (partition by fishery, region)
            / (sum(trips) filter (trips_keeping > 0) over (partition by fishery, region) + 2)
        ) ^ trips < 0.001
)

{{ year_spans('silent_years') }}
