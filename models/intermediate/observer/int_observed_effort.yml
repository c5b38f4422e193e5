models:
  - name: int_observed_effort
    description: One row per fishery, program, region (or combined) and year (NULL for all years).
    data_tests:
      - unique_key:
          name: int_observed_effort_has_a_unique_key
          arguments:
            columns: [fishery, program, region, year]
