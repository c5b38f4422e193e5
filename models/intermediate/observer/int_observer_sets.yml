models:
  - name: int_observer_sets
    description: One row per observed set whose own row was accepted.
    data_tests:
      - unique_key:
          name: int_observer_sets_has_a_unique_key
          arguments:
            columns: [set_key]
