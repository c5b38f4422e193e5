models:
  - name: stg_indices
    description: >-
      One row per index in the settings. problem is NULL unless they do not fit its feeds.
    data_tests:
      - unique_key:
          name: stg_indices_has_a_unique_key
          arguments:
            columns: [index_name]
