models:
  - name: stg_index_animals
    description: One row per index and animal that the where under animals does not rule out.
  - name: stg_index_rows
    description: >-
      One row per index and readable row of its feed (role index) or its observer feed (role
      observer).
  - name: stg_indices
    description: >-
      One row per index in the settings. problem is NULL unless they do not fit its feeds.
    data_tests:
      - unique_key: {arguments: {columns: [index_name]}}
