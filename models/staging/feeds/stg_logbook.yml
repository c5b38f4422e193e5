models:
  - name: stg_logbook
    description: One row per logbook row, with its codes resolved.
