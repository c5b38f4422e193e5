{{ config(tags=['needs_indices']) }}

-- What the indices' feeds show before any fit, so that `bycatch check` can report it.

select
    'indices_not_fitted' as check_name,
    1 as rows_affected,
    format('{}: {}', index_name, problem) as detail
from {{ ref('stg_indices') }}
where problem is not null
union all by name
{{ union_of(
    ref('int_index_row_findings'), ref('int_index_zero_findings'),
    ref('int_index_term_findings'), ref('int_index_animal_findings'),
) }}
