models:
  - name: stg_reported_discards
    description: One row per row of reported_discards.
    data_tests:
      - unique_key:
          name: stg_reported_discards_has_a_unique_key
          arguments:
            columns: [file_number, line]
