select
    fishery,
    species,
    fate,
    region,
    method,
    pooling,
    year,
    n,
    m,
    rate,
    standard_error,
    cv,
    effort,
    discards,
    lower_95,
    upper_95,
    rate_source,
    trips,
    set_sd,
    bootstrap,
    largest_set_share,
    case when rate is not null then positive_sets < 10 end as few_positive_sets,
    -- Rounding must not tip two equal sets over the half.
    case when rate is not null then positive_sets > 0 and largest_set_share > 0.5 + 1e-9 end
        as dominant_set,
    interval_note,
    rate_lower_95,
    rate_upper_95,
    rate_per::integer as rate_per,
    effort_unit,
    observed,
    kinds.catch_unit
from {{ ref('int_estimates') }}
inner join {{ ref('int_species_fates') }} as kinds using (species, fate)
order by fishery, species, fate, region, method, pooling, year
