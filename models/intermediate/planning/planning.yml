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
  - name: int_plan_trip_catches
    description: One row per part, kind of discard and observed trip that had any.
  - name: int_plan_unsampled_sets
    description: One row per part and kind of discard, with the variance from sets not sampled.
  - name: int_plan_listed_sets
    description: One row per fishery, with any sign that its observed trips lack some of their sets.
  - name: int_plan_logbook_vessels
    description: One row per fishery, region and year whose logbook names its vessels.
  - name: int_plan_vessel_years
    description: One row per part, year and observed vessel.
  - name: int_plan_placement
    description: One row per row of int_plan_parts, with how its trips are spread over vessels.
  - name: int_plan_vessel_variances
    description: One row per part and kind of discard, with its variance between vessels.
  - name: int_plan_design_effects
    description: One row per row of int_plan_catches, with what placing by vessel costs.
  - name: int_plan_needs
    description: One row per fishery or region and kind of discard, with the trips it needs.
  - name: int_plan_notes
    description: One row per row of int_plan_needs, with each reason to doubt it.
