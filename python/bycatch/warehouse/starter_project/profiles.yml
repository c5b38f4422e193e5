# For `dbt build` by hand, in this folder. It reads the published warehouse, and writes only to
# dev.duckdb. A refresh does not use this file.
bycatch:
  target: dev
  outputs:
    dev:
      type: duckdb
      path: dev.duckdb
      schema: own
      attach:
        - {path: ../warehouse.duckdb, alias: warehouse, read_only: true}
