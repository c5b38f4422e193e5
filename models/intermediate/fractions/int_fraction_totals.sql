{{ config(tags=['needs_fractions']) }}

-- Both parts of each fraction: every observed cell's catch × how often it counts in the total.

with terms as (
    select * from {{ ref('int_fraction_terms') }}
),

sums as (
    select
        sum_number,
        pooling,
        fishery,
        region,
        year,
        expand,
        is_known,
        coalesce(sum(effort * other_years_share) / sum(effort), 0) as share_other_years
    from terms
    group by all
),

cells as (
    select * from {{ ref('int_cells') }}
),

caught as (
    select
        fishery,
        cell,
        species,
        discard_kind,
        is_kept,
        {{ strict_sum('weight * animals') }} as animals
    from {{ ref('int_fraction_catch') }}
    group by all
),

kinds as (
    select distinct fishery, species, discard_kind from caught
),

observed_cells as (
    select own.cell, fishery, own.region, year, bool_or(fished.in_a_total) as in_a_total
    from cells as own
    inner join cells as fished using (fishery, year, stratum)
    where fished.region in (own.region, 'combined') and own.n > 0
    group by all
),

raisings as (
    select terms.sum_number, members.cell, terms.raising
    from terms
    inner join {{ ref('int_pool_cells') }} as members using (pool)
    union all
    select sums.sum_number, observed.cell, 1
    from sums
    inner join observed_cells as observed using (fishery, year)
    where
        sums.expand = 'unobserved'
        and sums.region in (observed.region, 'combined')
        and (observed.in_a_total or sums.pooling <> 'stratified')
),

raised as (
    select
        raisings.sum_number,
        caught.species,
        {{ strict_sum('if(is_kept, 0, raising * animals)') }} as discards,
        {{ strict_sum('if(is_kept, raising * animals, 0)') }} as kept
    from raisings
    inner join caught using (cell)
    group by all
)

select
    sums.* exclude (expand),
    kinds.species,
    kinds.discard_kind,
    case when sums.is_known then if(raised.species is null, 0, raised.discards) end as discards,
    case when sums.is_known then if(raised.species is null, 0, raised.kept) end as kept
from sums
inner join kinds using (fishery)
left join raised using (sum_number, species)
