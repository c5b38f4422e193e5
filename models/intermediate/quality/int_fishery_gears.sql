{{ config(tags=['gate']) }}

select distinct fisheries.*, codes.gear
from {{ ref('stg_code_uses') }} as uses
inner join {{ ref('stg_codes') }} as codes using (kind, code)
inner join {{ ref('stg_fisheries') }} as fisheries on codes.name = fisheries.fishery
where kind = 'fishery' and uses.feed = 'logbook'
