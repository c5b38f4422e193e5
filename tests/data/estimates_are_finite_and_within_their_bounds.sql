select * from {{ ref('discard_estimates') }}
where
    not isfinite(discards) or not isfinite(lower_95) or not isfinite(upper_95)
    or discards < 0 or lower_95 < 0 or standard_error < 0 or m > n
    or lower_95 > discards * (1 + 1e-9) or upper_95 < discards * (1 - 1e-9)
