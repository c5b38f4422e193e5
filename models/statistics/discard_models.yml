models:
  - name: discard_models
    description: >-
      One row per result of fitting the models of discards. part says what the row is: fits,
      coefficients, residuals or totals. Totals also have the fate deaths, which weighs the two.
