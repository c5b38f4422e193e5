models:
  - name: int_link_findings
    description: One row per finding in the links from observed trips to the logbook.
    columns:
      - {name: check_name, data_type: varchar}
      - {name: rows_affected, data_type: hugeint}
      - {name: detail, data_type: varchar}
      - {name: is_minor, data_type: boolean}
