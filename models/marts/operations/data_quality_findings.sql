with findings as (
    {{ union_of(
        ref('int_feed_findings'),
        ref('int_estimate_findings'),
        ref('int_mortality_findings'),
        ref('int_sample_findings'),
        ref('int_vessel_findings'),
        ref('int_dominance_findings'),
        ref('int_borrowing_findings'),
        ref('int_model_findings'),
        ref('int_length_findings'),
        ref('int_fraction_findings'),
        ref('int_link_findings'),
        ref('int_effect_findings'),
        ref('int_index_fit_findings'),
    ) }}
)

select check_name, detail, rows_affected::bigint as rows_affected, is_minor is true as is_minor
from findings
order by all
