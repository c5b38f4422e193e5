-- What is summed: each species by the chosen method, and with strata by every method.

select
    row_number() over (order by kinds.species, methods.method) as quantity_number,
    kinds.*,
    methods.method
from {{ ref('int_species_kinds') }} as kinds
cross join {{ design_methods() }}
inner join {{ settings('method', 'has_strata') }} as settings
    on settings.has_strata or methods.method = settings.method
