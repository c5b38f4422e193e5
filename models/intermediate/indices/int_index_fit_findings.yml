models:
  - name: int_index_fit_findings
    description: One row per finding in the indices' fits.
    columns:
      - {name: check_name, data_type: varchar}
      - {name: rows_affected, data_type: bigint}
      - {name: detail, data_type: varchar}
