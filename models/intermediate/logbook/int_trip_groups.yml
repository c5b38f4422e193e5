models:
  - name: int_trip_groups
    description: One row per fishery, region, year and exclusion reason, with its trips summed.
