models:
  - name: int_mixed_gear_trips
    description: One row per trip that used more than one gear, with its totals over all of them.
    data_tests:
      - unique_key:
          name: int_mixed_gear_trips_has_a_unique_key
          arguments:
            columns: [trip_id]
