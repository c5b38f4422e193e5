models:
  - name: versions
    description: One row per frozen version that the workspace had at the last refresh.
    data_tests:
      - unique_key: {arguments: {columns: [version]}}
    columns:
      - name: version
        data_type: varchar
        description: The name that it was frozen under, which is its folder in versions/.
      - name: frozen_at
        data_type: timestamp
        description: When it was frozen, in UTC.
      - name: refresh_id
        data_type: integer
        description: The refresh that it keeps, as its own warehouse numbers them.
      - name: refreshed_at
        data_type: timestamp
        description: When that refresh began to build, in UTC.
      - name: release
        data_type: varchar
        description: The version of bycatch that made its figures.
      - name: frozen_by
        data_type: varchar
        description: The version of bycatch that froze it.
      - name: fault
        data_type: varchar
        description: Why it cannot be used, and so has no rows in version_changes. NULL if whole.
