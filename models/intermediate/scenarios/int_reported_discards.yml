models:
  - name: int_reported_discards
    description: >-
      One row per species, region, fishery and year. Combined is the sum of the regions unless the
      feed gives it. Rows are independent, and with_cv is the part that has an error.
    data_tests:
      - unique_key:
          name: int_reported_discards_has_a_unique_key
          arguments:
            columns: [species, region, fishery, year]
