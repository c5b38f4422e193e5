models:
  - name: stg_previous_totals
    description: One row per scenario total before this refresh.
