models:
  - name: int_plan_cells
    description: One row per cell of the plan's years and part of the fishery that has it.
  - name: int_plan_fleet
    description: One row per part with known effort, with its mean yearly effort and logbook trips.
  - name: int_plan_trips
    description: One row per part and observed trip, with the trip's effort in that part.
  - name: int_plan_parts
    description: >-
      One row per fishery, region or stratum, with its trips, and the part whose catches stand for it.
  - name: int_plan_catches
    description: One row per part and kind of discard seen in it, with its mean and dispersion.
  - name: int_plan_variances
    description: One row per stratum to allocate and kind of discard that it is expected to have.
