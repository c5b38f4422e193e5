models:
  - name: data_quality_findings
    description: One row per finding of a check in data_quality.
    data_tests:
      - unique_key: {arguments: {columns: [check_name, detail]}}
    columns:
      - name: check_name
        data_type: varchar
        description: What was checked.
      - name: detail
        data_type: varchar
        description: The code, file, years or species that was found.
      - name: rows_affected
        data_type: bigint
        description: The rows, sets, years or files that it covers.
      - name: is_minor
        data_type: boolean
        description: Whether it is too small to matter. A check with only such findings is a note.
