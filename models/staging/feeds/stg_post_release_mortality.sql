with rates as (
    select * from {{ source('raw', 'post_release_mortality') }}
),

codes as (
    select * from {{ ref('stg_codes') }}
),

typed as (
    select
        rates.file_number,
        rates.line,
        species.name as species,
        fisheries.name as fishery,
        rates.rate,
        coalesce(rates.rate_low, rates.rate) as rate_low,
        coalesce(rates.rate_high, rates.rate) as rate_high,
        rates.source,
        case
            when rates.fault is not null then rates.fault
            when rates.rate_low > rates.rate then 'rate_low is above rate'
            when rates.rate_high < rates.rate then 'rate_high is below rate'
        end as fault
    from rates
    left join codes as species on species.kind = 'species' and rates.species = species.code
    left join codes as fisheries on fisheries.kind = 'fishery' and rates.fishery = fisheries.code
)

{{ judge_copies('typed', key='species, fishery', content='rate, rate_low, rate_high') }}
