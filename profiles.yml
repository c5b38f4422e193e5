bycatch:
  target: example
  outputs:
    # Plain `dbt build` in a checkout. The plugin loads the example, or $BYCATCH_WORKSPACE.
    example:
      type: duckdb
      path: example.duckdb
      threads: 2
      plugins:
        - module: bycatch.warehouse.dbt.plugin
          config: {load: examples/sedar77}
    # `bycatch refresh`, which runs dbt in a build folder that it has already loaded.
    refresh:
      type: duckdb
      path: warehouse.duckdb
      threads: 2
      plugins:
        - module: bycatch.warehouse.dbt.plugin
    # The same, for the analysts' project in a workspace's dbt/. The plugin finds the build folder.
    own:
      type: duckdb
      path: warehouse.duckdb
      schema: own
      threads: 2
      plugins:
        - module: bycatch.warehouse.dbt.plugin
