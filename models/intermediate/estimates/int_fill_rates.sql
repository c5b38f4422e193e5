-- The rate that stands in for a year with too few sets: the plain mean of the reference years'.

with settings as (
    select * from {{ settings('first_reference_year', 'last_reference_year') }}
),

rates as (
    select * from {{ ref('int_rates') }}
    where pooling = 'annual' and observed_effort is distinct from 0
),

reference_years as (
    select rates.* from rates
    cross join settings
    where
        rates.year >= coalesce(settings.first_reference_year, rates.year)
        and rates.year <= coalesce(settings.last_reference_year, rates.year)
),

means as (
    select
        fishery,
        species,
        fate,
        region,
        method,
        count(*) as years,
        sum(m)::bigint as m,
        min(failure) as failure,
        if(count(failure) = 0, avg(rate), null) as rate,
        -- The error of predicting one more year, and no less than the sampling error of the mean.
        if(years > 1 and count(failure) = 0, sqrt(greatest(
            var_samp(rate) * (1 + 1 / years), sum(standard_error ^ 2) / years ^ 2
        )), null) as standard_error,
        if(years > 1, avg(upper_95), null) as mean_upper_95,
        max(rate * largest_set_share) / nullif(sum(rate), 0) as largest_set_share
    from reference_years
    group by fishery, species, fate, region, method
),

spreads as (
    select
        *,
        standard_error / nullif(rate, 0) as cv,
        greatest(years - 1, 3) as df,
        -- Fisher's series for the 97.5th percentile of t: within 0.004 from 3 degrees of freedom.
        1.959964 + 2.372271 / df + 2.822499 / df ^ 2 + 2.555850 / df ^ 3 + 1.589534 / df ^ 4 as t,
        exp(t * sqrt(ln(1 + cv ^ 2))) as factor
    from means
)

select
    * exclude (mean_upper_95, df, t, factor),
    -- Where no year saw an animal, only ratio has bounds.
    if(rate = 0 and mean_upper_95 is not null, 0, rate / factor) as lower_95,
    if(rate = 0, mean_upper_95, rate * factor) as upper_95
from spreads
