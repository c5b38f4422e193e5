models:
  - name: int_effect_findings
    description: One row per finding in the tests of observed trips against the rest.
    columns:
      - {name: check_name, data_type: varchar}
      - {name: rows_affected, data_type: bigint}
      - {name: detail, data_type: varchar}
      - {name: is_minor, data_type: boolean}
