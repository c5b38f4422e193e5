with deaths as (
    select species, year, total_dead, upper_95 from {{ source('bycatch', 'total_mortality') }}
    where region = 'combined' and fishery = 'all'
),

caps as (
    select species, year, cap from {{ ref('caps') }}
)

select
    species,
    year,
    total_dead,
    upper_95,
    cap,
    total_dead / nullif(cap, 0) as share_of_cap,
    case
        when cap is null then 'no cap'
        when species not in (select known.species from deaths as known) then 'no such species'
        when deaths.year is null then 'no total yet'
        when total_dead is null then 'unknown'
        when total_dead > cap then 'over'
        when total_dead >= 0.8 * cap and total_dead > 0 then 'near'
        else 'under'
    end as status
from deaths
full join caps using (species, year)
order by species, year
