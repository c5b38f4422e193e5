models:
  - name: int_trip_gears
    description: >-
      One row per trip and gear, with the range of what its rows report. Its key is tested on
      logbook_trips.
