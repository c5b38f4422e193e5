models:
  - name: int_death_parts
    description: >-
      One row per species, region, fishery and year of the base scenario, with each source of error.
      All are NULL where there is no interval.
