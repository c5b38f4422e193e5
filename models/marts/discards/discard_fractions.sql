{{ config(tags=['needs_fractions']) }}

select
    totals.fishery,
    species,
    totals.region,
    totals.year,
    totals.discards,
    totals.kept,
    totals.discards / nullif(totals.discards + totals.kept, 0) as fraction,
    errors.standard_error::double as standard_error,
    errors.lower_95::double as lower_95,
    errors.upper_95::double as upper_95,
    totals.pooling,
    totals.share_other_years::double as share_other_years,
    units.catch_unit,
    case
        when not totals.is_known then 'No estimate: some effort is unknown, or has no observed set.'
        when totals.discards + totals.kept is null
            then 'No estimate: some catch has no weight, and the species has no mean weight.'
        when fraction is null then 'No fraction: none was seen caught.'
        when fraction in (0, 1) then 'No error: all that was seen was kept, or all discarded.'
        when errors.standard_error is null then 'No error: one sampling unit has all the catch.'
        when totals.share_other_years > 0
            then 'It rests on other years, and the error does not allow for how years differ.'
    end as note
from {{ ref('int_fraction_totals') }} as totals
inner join {{ ref('fraction_errors') }} as errors using (sum_number, discard_kind)
inner join {{ ref('stg_catch_units') }} as units using (species)
order by all
