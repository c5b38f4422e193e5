{{ config(materialized='ephemeral') }}

-- Two equal rows may be two animals. But a trip whose every row comes twice has to be chance, and
-- too many such trips mean that rows were pasted or joined twice.

{% set step = sample_step(ref('stg_feed_files'), 'observer_catch') %}

with distinct_rows as (
    select trip_id, set_number, count(*) as copies, min((file_number, line)) as first_row
    from {{ ref('stg_observer_catch') }}
    where fault is null and hash(trip_id) % {{ step }} = 0
    group by trip_id, set_number, species, disposition, animals
),

tested as (
    select
        distinct_rows.*,
        multiples.times,
        copies % times = 0 as is_multiple,
        -- Of real counts, at most one in two is even, and one in three a multiple of three.
        least(avg((copies % times = 0)::double) over (partition by times), 1 / times) as chance
    from distinct_rows
    cross join (values (2), (3), (5)) as multiples (times)
),

trips as (
    select
        tested.times,
        min(sets.year) as year,
        bool_and(is_multiple) as is_repeated,
        min(chance) ^ count(*) as chance,
        count(*) as kinds,
        sum(copies) as row_count,
        min(first_row) as first_row
    from tested
    inner join {{ ref('int_observer_sets') }} as sets using (trip_id, set_number)
    group by tested.times, trip_id
),

periods as (
    select
        times,
        year,
        count(*) as trips,
        count(*) filter (is_repeated) as repeated,
        repeated / count(*) as share,
        avg(chance) as expected,
        sum(kinds) as kinds,
        sum(row_count) filter (is_repeated) * (1 - 1 / times) as extra_rows,
        extra_rows / sum(row_count) as extra_share,
        min(first_row) filter (is_repeated) as first_row
    from trips
    group by times, rollup (year)
),

doubtful as (
    select * from periods
    where
        extra_share > 0.05
        and share > expected
        and (
            (share = 1 and year is null and kinds >= 3)
            -- Hoeffding's bound puts the chance of so many below one in a thousand.
            or trips * (
                share * ln(share / expected)
                + (1 - share) * ln(greatest(1 - share, 1e-9) / (1 - expected))
            ) > ln(1000)
        )
    -- The feed as a whole is named only if no year stands out from it.
    qualify rank() over (order by (year is null and share > 0.5) desc, year is null) = 1
)

select
    'catch_rows_repeated' as check_name,
    extra_rows as rows_affected,
    format(
        '{}, line {}: every row comes {} times over in {} of {} trips{}, so {:.0f}% of the rows '
        || 'may be copies',
        files.file, first_row[2], times, repeated, trips, coalesce(' of ' || year, ''),
        100 * extra_share
    ) || if({{ step }} > 1, format(' (judged on one trip in {})', {{ step }}), '') as detail
from doubtful
inner join {{ ref('stg_feed_files') }} as files on first_row[1] = files.file_number
