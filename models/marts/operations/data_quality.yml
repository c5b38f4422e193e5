models:
  - name: data_quality
    description: One row per check of the feeds and the estimates.
    data_tests:
      - unique_key: {arguments: {columns: [check_name]}}
    columns:
      - name: check_name
        data_type: varchar
        description: What was checked.
      - name: result
        data_type: varchar
        description: pass, note or warning. A refresh with an error is never published.
      - name: rows_affected
        data_type: bigint
        description: The rows, sets, years or files that the check found.
      - name: detail
        data_type: varchar
        description: The largest findings; data_quality_findings has them all. NULL for a pass.
      - name: what_to_do
        data_type: varchar
        description: How to deal with them. NULL for a pass.
