{{ config(tags=['needs_indices']) }}

-- What the indices' feeds show before any fit, so that `bycatch check` can report it.

with findings as (
    select 'indices_not_fitted' as check_name, index_name, 1 as rows_affected, problem as detail
    from {{ ref('stg_indices') }}
    where problem is not null
    union all by name
    {{ union_of(
        ref('int_index_row_findings'), ref('int_index_zero_findings'),
        ref('int_index_term_findings'),
    ) }}
)

select
    check_name,
    rows_affected::bigint as rows_affected,
    format('{}: {}', index_name, detail) as detail
from findings
