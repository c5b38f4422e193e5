models:
  - name: int_scenario_discards
    description: >-
      One row per scenario, species, region, fishery, basis and year, before post-release mortality.
      Its key is tested on catch_scenarios.
