models:
  - name: int_index_rows
    description: >-
      One row per index and readable row of its feed, with its catch rate and the values of its
      terms. exclusion_reason is NULL for the rows that the index uses.
    data_tests:
      - unique_key:
          name: int_index_rows_has_a_unique_key
          arguments:
            columns: [index_name, row_id]
