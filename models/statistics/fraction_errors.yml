models:
  - name: fraction_errors
    description: One row per row of int_fraction_totals.
