with figures as (
    select
        *,
        basis <> 'reported' and max(live_discards) over (partition by species, fishery) = 0
            as has_none_live
    from {{ ref('int_scenario_discards') }}
    where scenario = 'base'
),

means as (
    select
        species,
        fishery,
        region,
        year,
        basis,
        least(sum(share * rate), 1) as rate,
        least(sum(share * rate_low), 1) as rate_low,
        least(sum(share * rate_high), 1) as rate_high
    from {{ ref('int_mortality_shares') }}
    group by all
),

worst as (
    select species, fishery, year, max(rate) as rate, max(rate_high) as rate_high
    from {{ ref('int_yearly_mortality') }}
    group by all
)

select
    species,
    fishery,
    region,
    year,
    basis,
    means.rate,
    means.rate_low,
    -- If no live animal was seen, any that were missed are taken to fare as badly as they could.
    coalesce(means.rate_high, case
        when has_none_live then coalesce(worst.rate_high, if(preset = 'general', 1, null))
    end) as rate_high,
    coalesce(worst.rate, if(has_none_live and preset = 'general', 1, 0)) as unseen_rate,
    coalesce(spreads.variance, 0) as variance
from figures
cross join {{ settings('preset') }}
left join means using (species, fishery, region, year, basis)
left join {{ ref('int_condition_errors') }} as spreads using (species, fishery, region, year, basis)
left join worst using (species, fishery, year)
