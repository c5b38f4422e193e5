-- Where a figure starts from the observed catch, part of that may be raised and not seen.

with pools as (
    select * from {{ ref('int_pools') }}
    where
        pooling = 'annual'
        and (select expand = 'unobserved' or is_partial from {{ settings('expand', 'is_partial') }})
),

members as (
    select * from {{ ref('int_pool_cells') }}
    semi join pools using (pool)
),

-- Sets that were not sampled differ from those that were, as much as those do from each other.
efforts as (
    select pool, sum(weight * (weight - 1) * effort ^ 2) as xx
    from {{ ref('int_cell_sets') }}
    inner join members using (cell)
    where weight > 1
    group by all
),

catches as (
    select
        pool,
        kind,
        sum(weight * (weight - 1) * animals ^ 2) as yy,
        sum(weight * (weight - 1) * animals * effort) as xy,
        sum(weight * (raised_squares - animals)) as within_sets,
        sum(weight * (weight * raised_squares - animals)) as poisson
    from {{ ref('int_cell_discards') }}
    inner join members using (cell)
    where weight > 1 or raised_squares > animals
    group by all
),

raised as (
    select
        sums.*,
        sums.animals / sums.observed_effort as rate,
        greatest(
            coalesce(yy - 2 * rate * xy, 0) + rate ^ 2 * coalesce(xx, 0)
            + coalesce(within_sets * least_animal, 0),
            coalesce(poisson * least_animal, 0)
        ) as own_variance
    from {{ ref('int_pool_sums') }} as sums
    semi join pools using (pool)
    left join efforts using (pool)
    left join catches using (pool, kind)
    where sums.raising > 1 + 1e-9 and sums.observed_effort > 0
)

select
    raised.fishery,
    raised.species,
    raised.fate,
    raised.region,
    expansions.year,
    raised.units,
    raised.seen,
    greatest(raised.animals - raised.seen, 0) as unseen,
    -- The rate's own error has the rest, as in any sample taken in two stages.
    own_variance * greatest(expansions.effort / raised.observed_effort, 1) as variance,
    least_animal * sqrt(raising * (raising - 1)) as one_more
from raised
inner join {{ ref('int_expansions') }} as expansions on raised.pool = expansions.own_year_pool
