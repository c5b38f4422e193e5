models:
  - name: refreshes
    description: One row per published refresh, since the warehouse was first built.
    data_tests:
      - unique_key: {arguments: {columns: [refresh_id]}}
    columns:
      - name: refresh_id
        data_type: integer
        description: 1 for the first refresh, and counting up.
      - name: refreshed_at
        data_type: timestamp
        description: When it began to build, in UTC.
      - name: version
        data_type: varchar
        description: The version of bycatch.
      - name: format_version
        data_type: integer
        description: The version of the layout in which it stored its history.
      - name: settings
        data_type: varchar
        description: The settings, defaults included, as JSON.
      - name: files
        data_type: varchar
        description: >-
          Each file's feed, name, SHA-256 hash and row count, as a JSON list. Those of dbt/ have the
          feed dbt, and no count.
      - name: accepted
        data_type: boolean
        description: Whether its feeds had shrunk enough to hold it, and --accept published it.
      - name: held
        data_type: varchar
        description: What had shrunk, as a JSON list. NULL unless it was accepted.
