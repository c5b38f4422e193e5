-- Two equal rows may be two animals. But a trip whose every row comes twice has to be chance, and
-- too many such trips mean that rows were pasted or joined twice. So too for its discards alone,
-- and for those of one species.

{% set step = sample_step(ref('stg_feed_files'), 'observer_catch') %}

with distinct_rows as (
    select
        trip_id,
        set_number,
        unnest(if(fate is null, ['row'], ['row', 'discard', species || ' discard'])) as scope,
        animals = 1 as is_one_animal,
        count(*) as copies,
        min((file_number, line)) as first_row
    from {{ ref('stg_observer_catch') }}
    where fault is null and hash(trip_id) % {{ step }} = 0
    group by trip_id, set_number, species, disposition, fate, animals
),

tested as (
    select
        scope,
        multiples.times,
        trip_id,
        min(sets.year) as year,
        is_one_animal,
        count(*) as kinds,
        count(*) filter (copies % times = 0) as multiples,
        sum(copies) as row_count,
        min(first_row) as first_row
    from distinct_rows
    inner join {{ ref('int_observer_sets') }} as sets using (trip_id, set_number)
    cross join (values (2), (3), (5)) as multiples (times)
    group by all
),

-- Of real counts, at most one in two is even. Equal rows of several animals are rarer still.
probabilities as (
    select
        *,
        least(
            sum(multiples) over alike / sum(kinds) over alike,
            1 / if(is_one_animal, times, times ^ 2)
        ) ^ kinds as probability
    from tested
    window alike as (partition by scope, times, year, is_one_animal)
),

trips as (
    select
        scope,
        times,
        min(year) as year,
        bool_and(multiples = kinds) as is_repeated,
        product(probability) as probability,
        sum(kinds) as kinds,
        sum(row_count) as row_count,
        min(first_row) as first_row
    from probabilities
    group by scope, times, trip_id
),

periods as (
    select
        scope,
        times,
        year,
        count(*) as trips,
        count(*) filter (is_repeated) as repeated,
        repeated / count(*) as share,
        greatest(avg(probability), 1e-99) as expected,
        sum(kinds) as kinds,
        sum(row_count) filter (is_repeated) * (1 - 1 / times) as extra_rows,
        extra_rows / sum(row_count) as extra_share,
        min(first_row) filter (is_repeated) as first_row
    from trips
    group by scope, times, rollup (year)
),

-- By Hoeffding's bound, the chance of so many repeated trips is below exp(-exponent).
tail_bounds as (
    select
        *,
        trips * (
            share * ln(greatest(share, 1e-9) / expected)
            + (1 - share) * ln(greatest(1 - share, 1e-9) / (1 - expected))
        ) as exponent
    from periods
    where extra_share > 0.05 and share > expected
),

doubtful as (
    select * from tail_bounds
    where
        case
            when scope = 'row'
                then exponent > ln(1000) or (share = 1 and year is null and kinds > 2)
            else exponent > ln(10000) and share > 0.9 and (scope = 'discard' or year is null)
        end
    -- The widest scope speaks. The feed as a whole is named only if no year stands out from it.
    qualify rank() over (
        order by
            scope = 'row' desc, scope = 'discard' desc,
            (year is null and share > 0.5) desc, year is null asc
    ) = 1
)

select
    'catch_rows_repeated' as check_name,
    extra_rows as rows_affected,
    format(
        '{}: every {} comes {} times over in {} of {} trips{}, so {:.0f}% of the {}s may be copies',
        {{ place('first_row') }}, scope, times, repeated, trips, coalesce(' of ' || year, ''),
        100 * extra_share, scope
    ) || if({{ step }} > 1, format(' (judged on one trip in {})', {{ step }}), '') as detail
from doubtful
