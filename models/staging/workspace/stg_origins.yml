models:
  - name: stg_origins
    description: >
      One row per row of a feed that is a query, with the source's file and line if the query
      selects them. Its own `line` is its place in the query's result.
