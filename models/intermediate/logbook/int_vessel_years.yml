models:
  - name: int_vessel_years
    description: >-
      One row per fishery, region, year and vessel, with its kept trips and their effort. Trips
      that name no vessel share a row.
