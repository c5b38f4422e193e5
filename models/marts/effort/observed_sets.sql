select * exclude (set_key, month, by_text) from {{ ref('int_observer_sets') }}
