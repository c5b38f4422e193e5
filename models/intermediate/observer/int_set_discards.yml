models:
  - name: int_set_discards
    description: One row per set, species and fate with at least one discard.
    data_tests:
      - unique_key:
          name: int_set_discards_has_a_unique_key
          arguments:
            columns: [set_key, species, fate]
