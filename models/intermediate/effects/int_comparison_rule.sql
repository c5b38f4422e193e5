{{ config(tags=['gate', 'needs_observer_effects']) }}

-- Trips are compared within whatever the totals already allow for. A model has no pooling.

select pooling in ('stratified', 'partial') or (method = 'model' and has_strata) as uses_cells
from {{ settings('method', 'pooling', 'has_strata', 'has_observer_effects') }}
where has_observer_effects
