models:
  - name: index_residuals
    description: One row per index, submodel and row of its final fit. Each is one vessel's record.
    data_tests:
      - unique_key: {arguments: {columns: [index_name, submodel, file, line]}}
    columns:
      - name: index_name
        data_type: varchar
        description: The index's name in bycatch.yml.
      - name: submodel
        data_type: varchar
        description: binomial for presence; lognormal, gamma, negative_binomial or tweedie.
      - name: file
        data_type: varchar
        description: The feed file that the row is in.
      - name: line
        data_type: bigint
        description: Its line in that file.
      - name: year
        data_type: integer
        description: Calendar year.
      - name: observed
        data_type: double
        description: >-
          1 or 0 for presence, the log of the catch rate (lognormal), the catch rate (gamma), or
          else the catch.
      - name: fitted
        data_type: double
        description: The mean of observed, with any random effects.
      - name: residual
        data_type: double
        description: observed − fitted.
      - name: pearson_residual
        data_type: double
        description: residual ÷ the standard deviation that the model gives an observation.
      - name: normal_quantile
        data_type: double
        description: The standard normal quantile of quantile_residual's rank, for a QQ plot.
      - name: quantile_residual
        data_type: double
        description: >-
          Standard normal if the family is right. Whole catches and zeros take a seeded random draw.
          NULL for presence.
