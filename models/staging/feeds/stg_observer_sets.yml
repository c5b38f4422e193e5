models:
  - name: stg_observer_sets
    description: >-
      One row per row of observer_sets. Those with no `fault` and not `is_copy` are the sets.
    data_tests:
      - unique_key:
          name: stg_observer_sets_has_a_unique_key
          arguments:
            columns: [file_number, line]
