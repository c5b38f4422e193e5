models:
  - name: int_index_findings
    description: One row per finding in the indices' settings and feeds.
    columns: &findings
      - {name: check_name, data_type: varchar}
      - {name: rows_affected, data_type: bigint}
      - {name: detail, data_type: varchar}
  - name: int_index_fit_findings
    description: One row per finding in the indices' fits.
    columns: *findings
  - name: int_index_lengths
    description: One row per index and measured animal in its rows, other than the young.
  - name: int_index_row_findings
    description: One row per finding in an index's rows and measured animals.
  - name: int_index_rows
    description: >-
      One row per index and readable row of its feed, with its catch rate and the values of its
      terms. exclusion_reason is NULL for the rows that the index uses.
    data_tests:
      - unique_key: {arguments: {columns: [index_name, row_id]}}
  - name: int_index_term_findings
    description: One row per finding in the values of an index's factors and covariates.
  - name: int_index_used_rows
    description: One row per index and row that it uses.
  - name: int_index_zero_findings
    description: One row per sign that an index's feed lacks the sets that caught nothing.
