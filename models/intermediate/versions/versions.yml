models:
  - name: int_version_parts
    description: >-
      One row per whole version, species, region, fishery, basis and year that it or the base
      scenario has, with the change in total dead split among its causes.
