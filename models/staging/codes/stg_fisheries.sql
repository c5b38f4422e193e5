{{ config(tags=['gate']) }}

with settings as (
    select * from {{ settings('preset', 'fisheries', 'fishery_defaults', 'effort_is_per_row') }}
),

gears as (
    select fishery, effort_unit, rate_per, min_shark_share, false as is_own
    from {{ built_in(ref('gears')) }}
    union all
    select
        fishery,
        coalesce(
            nullif(regexp_extract(lower(effort_unit), '^\W*(hooks|sets)\W*$', 1), ''), effort_unit
        ),
        rate_per,
        min_shark_share,
        true as is_own
    from {{ source('raw', 'lookup_gears') }}
),

named_gears as (
    select gears.* replace (meanings.name as fishery)
    from gears
    inner join {{ ref('stg_code_meanings') }} as meanings
        on {{ code_key('gears.fishery') }} = meanings.code_key
    where meanings.kind = 'fishery' and meanings.is_in_force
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
        first(min_shark_share order by is_own desc, min_shark_share asc)
        filter (min_shark_share is not null) as usual_share,
        not bool_and(is_own) as is_built_in
    from named_gears
    group by all
),

landings as (
    select
        bool_or(list_has_any(columns_found::varchar[], ['species', 'pounds'])) as has_landings
    from {{ ref('stg_feed_files') }}
    where feed = 'logbook' and has_rows
),

own_rules as (
    select codes.name as fishery, min(entry.value) as rules
    from settings
    cross join json_each(settings.fisheries) as entry
    inner join {{ ref('stg_codes') }} as codes on codes.kind = 'fishery' and entry.key = codes.code
    group by all
),

fisheries as (
    select
        units.*,
        shares.* exclude (fishery),
        landings.has_landings,
        settings.preset = 'sedar77' as is_sedar77,
        settings.effort_is_per_row,
        coalesce(own_rules.rules, settings.fishery_defaults) as rules
    from units
    cross join settings
    cross join landings
    left join shares using (fishery)
    left join own_rules using (fishery)
)

select
    fishery,
    effort_unit,
    rate_per,
    has_one_unit,
    effort_unit not in ('hooks', 'sets') as has_own_unit,
    (rules -> 'target')::varchar[] as target,
    coalesce((rules ->> 'min_target_share')::double, if(target is null, 0, 0.5))
        as min_target_share,
    coalesce(
        (rules ->> 'min_shark_share')::double, if(target is null, usual_share, 0)
    ) as stated_shark_share,
    -- The assessment's rule is the default wherever it can apply.
    coalesce(
        stated_shark_share,
        if(is_sedar77 and not has_own_unit and has_landings is not false, 2 / 3, 0)
    ) as min_shark_share,
    is_built_in,
    is_built_in and stated_shark_share is null and has_landings is false as lacks_its_shark_rule,
    effort_is_per_row or (rules ->> 'multiple_regions') = 'split' as splits_trips,
    (rules ->> 'max_sets_per_day')::double as max_sets_per_day,
    -- A trip's total in another unit is large for good reasons, so the default does not trim it.
    coalesce(
        nullif((rules ->> 'outlier_percentile')::double, if(is_sedar77 and has_own_unit, 99.5, 0)),
        100
    ) as outlier_percentile,
    (rules ->> 'max_sets')::double as max_sets,
    (rules ->> 'max_hooks_per_set')::double as max_hooks_per_set
from fisheries
where (rules ->> 'estimate')::boolean
