models:
  - name: rejected_rows
    description: One row per feed row that was rejected.
    data_tests:
      - unique_key: {arguments: {columns: [feed, file, line, query_row]}}
    columns:
      - name: feed
        data_type: varchar
        description: The feed or lookup.
      - name: file
        data_type: varchar
        description: The file, relative to the workspace.
      - name: line
        data_type: bigint
        description: >-
          The line on which the row starts; in Excel its row; in Parquet and SAS its position, with
          the header as 1.
      - name: reason
        data_type: varchar
        description: Why it was rejected.
      - name: row_text
        data_type: varchar
        description: The row as written.
      - name: query_row
        data_type: bigint
        description: Where the feed is a query, the row of its result. One line can give several.
