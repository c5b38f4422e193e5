with totals as (
    select * from {{ ref('int_totals') }}
),

both_fates as (
    select species, region, fishery, year, total as total_discards, log_se as discards_log_se
    from totals
    where quantity = 'discards'
)

select
    species,
    region,
    fishery,
    year,
    total as total_dead,
    standard_error,
    cv,
    lower_95,
    upper_95,
    sampling_share,
    mortality_share,
    years_share,
    interval_note,
    units.catch_unit,
    log_se,
    total_discards,
    discards_log_se
from totals
inner join both_fates using (species, region, fishery, year)
left join {{ ref('stg_catch_units') }} as units using (species)
where quantity = 'deaths'
order by all
