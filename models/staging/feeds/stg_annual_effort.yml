models:
  - name: stg_annual_effort
    description: One row per row of annual_effort.
    data_tests:
      - unique_key:
          name: stg_annual_effort_has_a_unique_key
          arguments:
            columns: [file_number, line]
