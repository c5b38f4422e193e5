models:
  - name: int_index_row_findings
    description: One row per finding in an index's rows and files as wholes.
