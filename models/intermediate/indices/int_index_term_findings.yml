models:
  - name: int_index_term_findings
    description: One row per finding in the values of an index's factors and covariates.
