models:
  - name: int_rejections
    description: One row per rejected row of any feed or lookup.
    data_tests:
      - unique_key:
          name: int_rejections_has_a_unique_key
          arguments:
            columns: [file_number, line]
