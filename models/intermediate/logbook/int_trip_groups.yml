models:
  - name: int_trip_groups
    description: One row per fishery, region, month, stratum and exclusion reason of the trips.
