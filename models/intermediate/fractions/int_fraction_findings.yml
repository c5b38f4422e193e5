models:
  - name: int_fraction_findings
    description: One row per run of years in which no kept catch was recorded.
    columns:
      - {name: check_name, data_type: varchar}
      - {name: rows_affected, data_type: bigint}
      - {name: detail, data_type: varchar}
      - {name: is_minor, data_type: boolean}
