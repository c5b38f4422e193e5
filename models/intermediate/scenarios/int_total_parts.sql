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

placed as not materialized (
    select *, unnest({{ totals_of('fishery') }}) as total_of from fates
),

-- Numbered apart, since sorting the wide rows would take most of this model's time.
totals as (
    select
        quantity,
        species,
        region,
        year,
        total_of,
        bool_or(estimate > 0) as has_catch,
        row_number() over (order by quantity, species, region, year, total_of) - 1 as total_number
    from placed
    group by quantity, species, region, year, total_of
),

parts as (
    select fishery, basis, row_number() over (order by fishery, basis) as part_number
    from fates
    group by fishery, basis
)

select
    totals.total_number,
    parts.part_number,
    placed.* replace (
        weight ^ 2 * own_variance + condition_variance as own_variance,
        -- A fishery that never had the species has no weight for what it missed, and adds none.
        coalesce(one_more, if(totals.has_catch, 0, null)) as one_more
    ),
    quantity = 'discards' as may_offset,
    coalesce(mortality.below, 0) as mortality_below,
    coalesce(mortality.above, 0) as mortality_above
from placed
inner join totals using (quantity, species, region, year, total_of)
inner join parts using (fishery, basis)
left join mortality using (quantity, species, region, year, total_of)
