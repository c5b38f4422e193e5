-- A total is of deaths, in which live discards count by their mortality, or of all discards. It is
-- of one fishery or of all, and its parts are independent of each other.

with fates as (
    select
        fates.*,
        quantities.quantity,
        quantity = 'discards' or fate = 'dead' as is_whole,
        if(is_whole, 1, coalesce(rates.rate, 0)) as weight,
        if(is_whole, 1, coalesce(rates.rate_low, 0)) as low_weight,
        if(is_whole, 1, rates.unseen_rate) as unseen_weight,
        if(is_whole, 0, rates.variance * discards ^ 2) as condition_variance,
        if(is_whole or discards = 0, discards, discards * rates.rate) as amount,
        not is_whole and discards > 0 and rates.rate_low = rates.rate_high as is_exact_rate
    from {{ ref('int_fate_errors') }} as fates
    inner join {{ ref('int_mortality_rates') }} as rates
        using (species, fishery, region, year, basis)
    cross join (values ('deaths'), ('discards')) as quantities (quantity)
),

-- Rows with the same rate and bounds are one estimate, so their errors add in full.
by_rate as (
    select
        species,
        region,
        year,
        total_of,
        sum(live_discards * share * (rate - rate_low)) as below,
        sum(live_discards * share * (rate_high - rate)) as above
    from (
        select *, unnest({{ totals_of('fishery') }}) as total_of
        from {{ ref('int_mortality_shares') }}
    )
    inner join {{ ref('int_scenario_discards') }} using (species, fishery, region, year, basis)
    where scenario = 'base'
    group by species, region, year, total_of, rate, rate_low, rate_high
),

mortality as (
    select
        * exclude (below, above),
        'deaths' as quantity,
        sqrt(sum(below ^ 2)) as below,
        sqrt(sum(above ^ 2)) as above
    from by_rate
    group by all
),

placed as (
    select *, unnest({{ totals_of('fishery') }}) as total_of from fates
)

select
    dense_rank() over (order by quantity, species, region, year, total_of) - 1 as total_number,
    dense_rank() over (order by quantity, species, region, year, total_of, fishery, basis) - 1
        as part_number,
    placed.* replace (
        weight ^ 2 * own_variance + condition_variance as own_variance,
        -- A fishery that never had the species has no weight for what it missed, and adds none.
        coalesce(one_more, case
            when bool_or(estimate > 0) over (partition by quantity, species, region, year, total_of)
                then 0
        end) as one_more
    ),
    quantity = 'discards' as may_offset,
    coalesce(mortality.below, 0) as mortality_below,
    coalesce(mortality.above, 0) as mortality_above
from placed
left join mortality using (quantity, species, region, year, total_of)
