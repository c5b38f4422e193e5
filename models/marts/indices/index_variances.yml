models:
  - name: index_variances
    description: One row per index, submodel and variance component of the final model.
    data_tests:
      - unique_key: {arguments: {columns: [index_name, submodel, term]}}
    columns:
      - name: index_name
        data_type: varchar
        description: The index's name in bycatch.yml.
      - name: submodel
        data_type: varchar
        description: binomial for presence, or lognormal for the positive catch rates.
      - name: term
        data_type: varchar
        description: A random term such as year:area, or Residual.
      - name: variance
        data_type: double
        description: On the logit or log scale. 0 is an estimate, not a gap.
