models:
  - name: stg_previous_estimates
    description: One row per discard estimate before this refresh.
