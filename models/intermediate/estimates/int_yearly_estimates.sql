{{ config(materialized='ephemeral') }}

with rates as (
    select rates.*, if(own.pool is null, 0, own.animals) as observed, settings.expand
    from {{ ref('int_yearly_rates') }} as rates
    cross join {{ settings('expand') }} as settings
    left join {{ ref('int_pool_sums') }} as own
        on rates.own_year_pool = own.pool and rates.kind = own.kind
),

parts as (
    select
        *,
        if(expand = 'all', 0, observed) as counted,
        expand = 'unobserved' and expanded_effort = 0 as is_census,
        expanded_effort / rate_per as units,
        if(is_census, counted, counted + rate * units) as discards,
        if(is_census, 0 * counted, standard_error * error_effort / rate_per) as error,
        -- The less effort is left unobserved, the more its catch can stray from the rate.
        coalesce(error_effort / nullif(expanded_effort, 0), 1) as stretch,
        sqrt(ln(1 + (stretch * cv) ^ 2) / nullif(ln(1 + cv ^ 2), 0)) as power
    from rates
)

select
    * replace (
        if(expand = 'all', standard_error, error * rate_per / nullif(effort, 0)) as standard_error,
        if(expand = 'all', cv, error / nullif(discards, 0)) as cv,
        case
            when counted is null then {{ unweighed_note() }}
            when is_census then 'All effort was observed: this is a count.'
            else interval_note
        end as interval_note
    ),
    counted + case
        when is_census then 0
        when stretch = 1 or power is null then rate_lower_95 * units
        else rate * (rate_lower_95 / rate) ^ power * units
    end as lower_95,
    counted + case
        when is_census then 0
        when stretch = 1 or power is null then rate_upper_95 * units * if(rate = 0, stretch, 1)
        -- As in total_mortality, it is no more standard errors away than that of a single catch.
        else least(rate * (rate_upper_95 / rate) ^ power * units, rate * units + 13.15 * error)
    end as upper_95
from parts
