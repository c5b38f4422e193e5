models:
  - name: int_index_fit_findings
    description: One row per finding in the indices' fits.
