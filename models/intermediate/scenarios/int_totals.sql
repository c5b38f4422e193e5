with parts as (
    select
        *,
        if(total_of = 'all', {{ totals_of('fishery') }}[1] || ': ', '') as prefix,
        coalesce(
            if(amount is null, 'No total: see catch_scenarios for the NULL part.', failure),
            case
                when one_more is null and unseen_weight > 0
                    then {{ no_weight_note() }}
            end
        ) as fault,
        coalesce(
            note,
            if(is_exact_rate, 'The mortality rate has no bounds, and is taken as exact.', null)
        ) as remark
    from {{ ref('int_total_parts') }}
),

sums as (
    select
        total_number,
        quantity,
        species,
        region,
        year,
        total_of as fishery,
        {{ strict_sum('amount') }} as total,
        sum(low_weight * seen) as least_count,
        sum(weight * seen) as usual_count,
        bool_and(none_seen is true) filter (weight * estimate > 0) as none_seen,
        sum(weight * estimate) = 0 and max(unseen_weight * one_more) > 0 as is_unseen,
        coalesce(min(prefix || fault) filter (amount is null), min(prefix || fault)) as fault,
        min(prefix || remark) as remark
    from parts
    group by all
),

counted as (
    select
        sums.*,
        errors.* exclude (total_number, lower_95, upper_95),
        -- No fewer died than were counted, unless the total itself says so.
        least(least_count, total) as lowest,
        if(errors.lower_95 < lowest, lowest, errors.lower_95) as lower_95,
        if(errors.upper_95 < usual_count, usual_count, errors.upper_95) as own_upper
    from sums
    left join {{ ref('total_errors') }} as errors
        on sums.total_number = errors.total_number and sums.fault is null
),

-- The upper bound of a sum is not below that of any of its parts.
over_regions as (
    select
        *,
        region = 'combined' and abs(2 * total - sum(total) over regions) <= 1e-9 * total as is_sum,
        if(is_sum, max(own_upper) over regions, own_upper) + 0 * own_upper as fishery_upper
    from counted
    window regions as (partition by quantity, species, fishery, year)
),

bounded as (
    select
        *,
        sampling_variance + mortality_variance + years_variance as variance,
        if(fishery = 'all', max(fishery_upper) over fisheries, fishery_upper) + 0 * own_upper
            as upper_95
    from over_regions
    window fisheries as (partition by quantity, species, region, year)
)

select
    quantity,
    species,
    region,
    fishery,
    year,
    total,
    sampling_variance,
    years_variance,
    sqrt(variance) as standard_error,
    sqrt(variance) / nullif(total, 0) as cv,
    -- A species may be absent for a year, whatever a rate from other years says.
    if(none_seen and years_variance > 0, lowest, bounded.lower_95) as lower_95,
    upper_95,
    case
        when total > 0 and upper_95 is not null
            then ln(greatest(upper_95 / total, total / greatest(bounded.lower_95, total / 20)))
    end / 1.96 as log_se,
    sampling_variance / nullif(variance, 0) as sampling_share,
    mortality_variance / nullif(variance, 0) as mortality_share,
    years_variance / nullif(variance, 0) as years_share,
    coalesce(
        fault,
        if(is_unseen, 'Nothing was observed: the upper bound is what could go unseen.', remark)
    ) as interval_note
from bounded
