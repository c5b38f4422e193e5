-- A rejected row makes its figure unknown: the logbook's figure is not what the user meant.

select fishery, region, year, month, by_text, min(if(fault is null, effort, null)) as effort
from {{ ref('stg_annual_effort') }}
where region is not null and year is not null and not is_copy
group by all
