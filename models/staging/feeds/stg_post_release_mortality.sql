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
        coalesce(rates.first_year, 0) as first_year,
        coalesce(rates.last_year, 9999) as last_year,
        coalesce({{ code_key('rates.condition') }}, '') as condition,
        rates.rate,
        coalesce(rates.rate_low, rates.rate) as rate_low,
        coalesce(rates.rate_high, rates.rate) as rate_high,
        rates.source,
        case
            when rates.fault is not null then rates.fault
            when rates.rate_low > rates.rate then 'rate_low is above rate'
            when rates.rate_high < rates.rate then 'rate_high is below rate'
            when rates.first_year > rates.last_year then 'first_year is after last_year'
        end as fault
    from rates
    left join codes as species on species.kind = 'species' and rates.species = species.code
    left join codes as fisheries on fisheries.kind = 'fishery' and rates.fishery = fisheries.code
),

-- Each row beside those that share a year with it, itself among them.
rivals as (
    select
        own.file_number,
        own.line,
        count(distinct row(other.rate, other.rate_low, other.rate_high)) > 1
        or count(other.fault) > 0 as differ,
        min((other.file_number, other.line))
        filter ((own.first_year, own.last_year) = (other.first_year, other.last_year)) as first_row,
        if(bool_and((other.first_year, other.last_year) = (0, 9999)), '', ', year')
        || if(own.condition = '', '', ', condition')
        || ': lines ' || array_to_string(min(other.line, 5), ', ')
        || if(count(distinct other.file_number) > 1, ' of different files', '') as places
    from typed as own
    inner join typed as other using (species, fishery, condition)
    where own.first_year <= other.last_year and own.last_year >= other.first_year
    group by own.file_number, own.line, own.condition
)

select
    typed.* exclude (fault),
    coalesce(
        fault, if(differ, 'conflicts with another row for this species, fishery' || places, null)
    ) as fault,
    coalesce(not differ and (file_number, line) > first_row, false) as is_copy
from typed
left join rivals using (file_number, line)
