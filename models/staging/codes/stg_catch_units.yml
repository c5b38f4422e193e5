models:
  - name: stg_catch_units
    description: One row per species or group that a feed or setting names, with its unit of catch.
