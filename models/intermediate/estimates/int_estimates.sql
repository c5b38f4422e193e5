{{ config(materialized='ephemeral') }}

with estimates as (
    {{ union_of(ref('int_yearly_estimates'), ref('int_summed_estimates')) }}
),

-- A figure that starts from the observed catch keeps the error of raising that.
widened as (
    select
        estimates.*,
        raising.variance is not null as is_raised,
        nullif(effort, 0) / rate_per as per,
        1.96 * sqrt(raising.variance) as reach,
        sqrt((standard_error * per) ^ 2 + raising.variance) as raised_error,
        greatest(discards - sqrt((discards - lower_95) ^ 2 + reach ^ 2), raising.seen)
        + 0 * lower_95 as raised_lower,
        discards + sqrt((upper_95 - discards) ^ 2 + (reach + 3.69 * raising.one_more) ^ 2)
            as raised_upper
    from estimates
    cross join {{ settings('expand') }} as settings
    left join {{ ref('int_raising_errors') }} as raising
        on
            (estimates.fishery, estimates.region, estimates.year, estimates.species, estimates.fate)
            = (raising.fishery, raising.region, raising.year, raising.species, raising.fate)
            and (settings.expand = 'unobserved' or estimates.pooling = 'partial')
)

select * from widened
where not is_raised
union all
select
    * replace (
        raised_error / per as standard_error,
        raised_error / nullif(discards, 0) as cv,
        least(raised_lower, discards) + 0 * raised_lower as lower_95,
        raised_upper as upper_95,
        replace(interval_note, 'this is a count', 'the only error is that of raising')
            as interval_note
    )
from widened
where is_raised
