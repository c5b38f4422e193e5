with uses as (
    select kind, name, gear, unnest(feeds, recursive := true) from {{ ref('stg_codes') }}
)

select fisheries.*, uses.gear, sum(uses.row_count) as row_count
from uses
inner join {{ ref('stg_fisheries') }} as fisheries on uses.name = fisheries.fishery
where uses.kind = 'fishery' and uses.feed = 'logbook'
group by all
