with meanings as (
    select * from {{ ref('stg_code_meanings') }}
    where kind = 'fishery'
),

codes as (
    select * from {{ ref('stg_codes') }}
    where kind = 'fishery'
),

settings as (
    select * from {{ source('raw', 'settings') }}
),

gears as (
    select fishery, effort_unit, rate_per, min_shark_share, false as is_own from {{ ref('gears') }}
    union all
    select fishery, effort_unit, rate_per, min_shark_share, true as is_own
    from {{ source('raw', 'lookup_gears') }}
),

named_gears as (
    select gears.* replace (meanings.name as fishery)
    from gears
    inner join meanings
        on {{ code_key('gears.fishery') }} = meanings.code_key and meanings.is_in_force
),

-- A further code for a known fishery need not repeat its unit. A lookup's unit beats the seed's.
stated_units as (
    select
        fishery,
        effort_unit,
        coalesce(rate_per, if(effort_unit = 'hooks', 1000, 1)) as rate_per
    from named_gears
    qualify rank() over (partition by fishery order by effort_unit is null, is_own desc) = 1
),

units as (
    select
        fishery,
        min(effort_unit) as effort_unit,
        min(rate_per) as rate_per,
        count(effort_unit) > 0 and count(distinct row(effort_unit, rate_per)) = 1 as has_one_unit
    from stated_units
    group by all
),

shares as (
    select
        fishery,
        first(min_shark_share order by is_own desc, min_shark_share asc) as usual_share
    from named_gears
    where min_shark_share is not null
    group by all
),

own_rules as (
    select codes.name as fishery, min(entry.value) as rules
    from settings
    cross join json_each(settings.settings -> 'fisheries') as entry
    inner join codes on entry.key = codes.code
    group by all
),

fisheries as (
    select
        units.*,
        shares.usual_share,
        coalesce(own_rules.rules, settings.fishery_defaults) as rules
    from units
    cross join settings
    left join shares using (fishery)
    left join own_rules using (fishery)
)

select
    fishery,
    effort_unit,
    rate_per,
    has_one_unit,
    coalesce((rules ->> 'min_shark_share')::double, usual_share, 2 / 3) as min_shark_share,
    (rules ->> 'max_sets_per_day')::double as max_sets_per_day,
    (rules ->> 'outlier_percentile')::double as outlier_percentile,
    (rules ->> 'max_sets')::double as max_sets,
    (rules ->> 'max_hooks_per_set')::double as max_hooks_per_set
from fisheries
where (rules ->> 'estimate')::boolean
