-- Only where mortality depends on condition. Conditions without a rate of their own are one, ''.

with rated as (
    select species, fishery, list(distinct condition) as conditions
    from {{ ref('int_yearly_mortality') }}
    where condition <> ''
    group by all
)

select distinct set_key, species, if(condition in conditions, condition, '') as condition
from {{ ref('int_released_catch') }}
inner join rated using (species, fishery)
where animals > 0
