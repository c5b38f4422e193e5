models:
  - name: int_fishery_gears
    description: One row per gear of the logbook that is estimated, with its fishery's rules.
