models:
  - name: discard_models
    description: >-
      One row per result of fitting the models of discards. part says what the row is: fits,
      coefficients, cells, residuals or totals. Totals have the columns of sum_errors.
