models:
  - name: int_given_effort
    description: One row per figure of annual_effort.
  - name: int_rejected_landings
    description: One row per rejected row of the logbook.
  - name: int_target_pounds
    description: One row per trip and fishery whose `target` it landed, with any gear.
  - name: int_trip_groups
    description: One row per fishery, region, month, stratum and exclusion reason of the trips.
  - name: int_trip_shares
    description: One row per region and stratum of each kept trip and gear that is split.
  - name: int_trip_parts
    description: >-
      One row per trip and gear or, for a kept trip that is split, per region and stratum in which
      it has effort. `is_main` marks the one in which it counts as a trip.
  - name: int_vessel_years
    description: >-
      One row per fishery, region, year and vessel, with its kept trips and their effort. Trips
      that name no vessel share a row.
