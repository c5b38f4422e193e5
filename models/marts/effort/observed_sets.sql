select * exclude (set_key, month, by_text, logbook_trip_id) from {{ ref('int_observer_sets') }}
