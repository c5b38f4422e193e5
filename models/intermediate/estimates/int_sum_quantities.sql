-- What is summed: deaths for the chosen method, and with strata each fate by every method.

with settings as (
    select * from {{ ref('stg_settings') }}
),

kinds as (
    select * from {{ ref('int_species_kinds') }}
),

mortality as (
    select * from {{ ref('stg_post_release_mortality') }}
    where fault is null and not is_copy
),

quantities (quantity, method) as (
    select 'deaths', methods.method
    from {{ design_methods() }}
    semi join settings using (method)
    union all
    select fates.fate, methods.method
    from (values ('dead'), ('live')) as fates (fate)
    cross join {{ design_methods() }}
    inner join settings on settings.has_strata
)

select
    row_number() over (order by kinds.species, method, fisheries.fishery, quantity)
        as quantity_number,
    fisheries.fishery,
    kinds.*,
    quantities.*,
    (quantities.quantity <> 'live')::double as dead_weight,
    case quantities.quantity
        when 'deaths' then coalesce(mortality.rate, 0)
        else (quantities.quantity = 'live')::double
    end as live_weight
from (select distinct fishery from {{ ref('int_sum_terms') }}) as fisheries
cross join kinds
cross join quantities
left join mortality using (species, fishery)
