models:
  - name: index_selection
    description: >-
      One row per index, submodel, step and term tested: DW25's type 3 tables, and Ortiz's deviance
      and likelihood-ratio tables.
    data_tests:
      - unique_key: {arguments: {columns: [index_name, submodel, step, term]}}
    columns:
      - name: index_name
        data_type: varchar
        description: The index's name in bycatch.yml.
      - name: submodel
        data_type: varchar
        description: binomial for presence; lognormal, gamma, negative_binomial or tweedie.
      - name: step
        data_type: integer
        description: Counts the submodel's fits from 1. The rows of a step share one fit.
      - name: term
        data_type: varchar
        description: >-
          The term tested. (intercept) and (fixed terms) are the models that a table starts from.
      - name: stage
        data_type: varchar
        description: >-
          backward or none (type 3 tests), forward or interaction (the deviance table), random
          (likelihood ratios), or screening for what the submodel's rows cannot support.
      - name: decision
        data_type: varchar
        description: >-
          kept, dropped, not_fitted, or notable for an interaction that passes the rules of forward
          selection.
      - name: test
        data_type: varchar
        description: >-
          wald_chi_square, f, chi_square or likelihood_ratio. NULL where there is no test.
      - name: statistic
        data_type: double
        description: The test's statistic.
      - name: df
        data_type: integer
        description: The term's degrees of freedom.
      - name: p_value
        data_type: double
        description: The p-value behind the decision.
      - name: unscaled_p_value
        data_type: double
        description: >-
          The χ² p-value of deviance_change as it stands, as Ortiz prints it. It differs from
          p_value where the fit has a dispersion.
      - name: deviance_change
        data_type: double
        description: The fall in deviance from adding the term. Deviance table only.
      - name: deviance_share
        data_type: double
        description: That ÷ the deviance that the table's fullest model explains, as a share.
      - name: n
        data_type: bigint
        description: Rows in the step's fit.
      - name: residual_df
        data_type: bigint
        description: n less the fixed parameters.
      - name: deviance
        data_type: double
        description: The fit's residual deviance on its rows; for the lognormal, the sum of squares.
      - name: minus_2_log_likelihood
        data_type: double
        description: >-
          −2 × the fit's log likelihood, which is the restricted one for the lognormal at stage
          random.
      - name: aic
        data_type: double
        description: That + 2 × the number of fixed parameters and variances.
      - name: bic
        data_type: double
        description: That + ln n × the same number.
      - name: note
        data_type: varchar
        description: Why a term could not be fitted, or what screening left out.
