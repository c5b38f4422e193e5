models:
  - name: stg_refreshes
    description: One row per refresh, including the one that is running.
