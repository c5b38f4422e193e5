models:
  - name: stg_index_rows
    description: >-
      One row per index and readable row of its feed (role index) or its observer feed (role
      observer).
