models:
  - name: allocated_trips
    description: >-
      One row per stratum with effort, with its trips and the kind of discard that most needs them.
  - name: discard_models
    description: >-
      One row per result of fitting the models of discards. part says what the row is: fits,
      coefficients, cells, residuals or totals. Totals have the columns of sum_errors.
  - name: fraction_errors
    description: One row per row of int_fraction_totals.
  - name: index_fits
    description: >-
      One row per result of fitting the indices. part says what the row is: years, selection,
      variances, models, residuals or failure.
    data_tests:
      - unique_key: {arguments: {columns: [index_name, part, submodel, year, step, term, row_id]}}
  - name: length_errors
    description: >-
      One row per composition, sex and bin, and one without a bin for each whole composition.
  - name: pool_rates
    description: One row per pool, kind of discard and method, with the rate and its uncertainty.
    data_tests:
      - unique_key: {arguments: {columns: [pool, kind, method]}}
  - name: rejected_text
    description: One row per rejected row, with its text as the file has it.
  - name: total_errors
    description: One row per total of int_total_parts, with each source's variance and the bounds.
