models:
  - name: int_model_species
    description: >-
      One row per fishery and species to be modelled. There is none unless the settings have a
      model.
  - name: int_model_totals
    description: >-
      One row per fishery, species, fate, region and year of a fitted model: its prediction and the
      distances to its bounds. The fate deaths is dead + the mortality rate × live.
  - name: int_model_estimates
    description: One row per row of discard_estimates whose method is model.
  - name: int_model_findings
    description: One row per finding in the models of discards.
