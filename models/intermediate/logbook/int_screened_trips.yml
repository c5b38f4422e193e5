models:
  - name: int_screened_trips
    description: >-
      One row per trip and gear, after exclusion rules 1 to 7. Its key is tested on logbook_trips.
