models:
  - name: stg_fisheries
    description: One row per fishery to estimate, with its unit of effort and its logbook rules.
    data_tests:
      - unique_key:
          name: stg_fisheries_has_a_unique_key
          arguments:
            columns: [fishery]
