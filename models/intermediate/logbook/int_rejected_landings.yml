models:
  - name: int_rejected_landings
    description: One row per rejected row of the logbook.
