models:
  - name: int_trip_parts
    description: >-
      One row per observed commercial trip and each region and year that it counts in, with its
      effort there. The region can be combined, and a NULL year is all years.
    data_tests:
      - unique_key:
          name: int_trip_parts_has_a_unique_key
          arguments:
            columns: [fishery, region, year, trip_id]
