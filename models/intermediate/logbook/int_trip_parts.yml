models:
  - name: int_trip_shares
    description: One row per region and stratum of each trip and gear that is split.
  - name: int_trip_parts
    description: >-
      One row per trip and gear or, for a kept trip that is split, per region and stratum in which
      it has effort. `is_main` marks the one in which it counts as a trip.
