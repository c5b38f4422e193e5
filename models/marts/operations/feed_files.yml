models:
  - name: feed_files
    description: One row per file behind this warehouse. Rows read = used + superseded + rejected.
    data_tests:
      - unique_key: {arguments: {columns: [file]}}
    columns:
      - name: feed
        data_type: varchar
        description: The feed or lookup, or sources/ and the name of a source.
      - name: file
        data_type: varchar
        description: The file, relative to the workspace.
      - name: sha256
        data_type: varchar
        description: The SHA-256 hash of the file, or of a database's rows in any order.
      - name: rows_read
        data_type: bigint
        description: Rows below the header, less blank ones, or the rows of a query's result.
      - name: rows_used
        data_type: bigint
        description: Rows that reached the models. A rule may still exclude their trip or set.
      - name: rows_superseded
        data_type: bigint
        description: Rows that a later file replaced, or that repeat another exactly.
      - name: rows_rejected
        data_type: bigint
        description: Rows in rejected_rows.
