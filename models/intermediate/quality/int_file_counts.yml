models:
  - name: int_file_counts
    description: One row per file, with what became of its rows.
    data_tests:
      - unique_key:
          name: int_file_counts_has_a_unique_key
          arguments:
            columns: [file_number]
