{{ config(materialized='ephemeral', tags=['needs_model']) }}

with chosen as (
    select * from {{ ref('model_fits') }}
    where chosen
),

sets as (
    select fishery, sum(n) as observed_sets from {{ ref('int_cells') }}
    where n > 0
    group by all
),

findings as (
    select
        'model_gaps' as check_name,
        count(*) as rows_affected,
        format(
            '{}, {}, {} discards in {} of the years, the last being {}: {}',
            fishery,
            species,
            fate,
            count(distinct year),
            max(year),
            replace(first(interval_note order by year desc, region asc), 'No estimate: ', '')
        ) as detail
    from {{ ref('discard_estimates') }}
    -- A fishery that was never observed has a finding of its own.
    semi join sets using (fishery)
    where method = 'model' and discards is null and effort is not null
    group by fishery, species, fate
    union all
    select
        'model_biased',
        n,
        format(
            '{}, {}, {} discards: {} expects {:+.0f}% on the very sets that it was fitted to',
            fishery, species, fate, family, 100 * (fitted / observed - 1)
        )
    from chosen
    where is_biased
    union all
    select distinct
        'model_sets_left_out',
        observed_sets - n,
        format(
            '{}: {:,} of {:,} sets lack a term''s value', fishery, observed_sets - n, observed_sets
        )
    from chosen
    inner join sets using (fishery)
    where n < observed_sets
)

-- A model that feeds no scenario moves no total.
select findings.*, settings.method <> 'model' as is_minor
from findings
cross join {{ settings('method') }} as settings
