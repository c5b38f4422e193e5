models:
  - name: int_length_row_findings
    description: One row per finding in the rows of observer_lengths.
    columns:
      - {name: check_name, data_type: varchar}
      - {name: rows_affected, data_type: bigint}
      - {name: detail, data_type: varchar}
      - {name: is_minor, data_type: boolean}
