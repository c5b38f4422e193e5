models:
  - name: index_fits
    description: >-
      One row per result of fitting the indices. part says what the row is: years, selection,
      variances, models, residuals or failure.
    data_tests:
      - unique_key:
          name: index_fits_has_a_unique_key
          arguments:
            columns: [index_name, part, submodel, year, step, term, row_id]
