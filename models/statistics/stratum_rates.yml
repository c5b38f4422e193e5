models:
  - name: stratum_rates
    description: One row per stratum and method, with the discard rate and its uncertainty.
    data_tests:
      - unique_key:
          name: stratum_rates_has_a_unique_key
          arguments:
            columns: [fishery, species, fate, region, method, pooling, year]
