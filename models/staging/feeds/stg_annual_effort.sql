with effort as (
    select * from {{ source('raw', 'annual_effort') }}
),

codes as (
    select * from {{ ref('stg_codes') }}
),

typed as (
    select
        effort.file_number,
        effort.line,
        fisheries.name as fishery,
        regions.name as region,
        effort.year,
        coalesce(effort.month, 0)::tinyint as month,
        effort.by_text,
        -- Two spellings that int_strata makes one stratum are one figure.
        list_transform(
            map_entries(by_text::json::map (varchar, varchar)),
            lambda given: if(given['key'] = 'quarter', ltrim(given['value'], 'Qq'), given['value'])
        ) as by_values,
        array_to_string(list_transform(by_values, lambda v: {{ code_key('v') }}), ' ') as stratum,
        effort.effort,
        coalesce(effort.cleared::boolean, false) as cleared,
        case
            when effort.fault is not null then effort.fault
            when not fisheries.is_known
                then 'fishery ''' || effort.fishery || ''' is unknown: add it to lookups/gears.csv'
        end as fault
    from effort
    left join codes as fisheries on fisheries.kind = 'fishery' and effort.fishery = fisheries.code
    left join codes as regions on regions.kind = 'region' and effort.region = regions.code
)

{{ mark_copies('typed', key='fishery, region, year, stratum', content='effort') }}
