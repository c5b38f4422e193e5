models:
  - name: pool_rates
    description: One row per pool, kind of discard and method, with the rate and its uncertainty.
    data_tests:
      - unique_key:
          name: pool_rates_has_a_unique_key
          arguments:
            columns: [pool, kind, method]
