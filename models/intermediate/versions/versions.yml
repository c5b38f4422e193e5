models:
  - name: int_version_pairs
    description: >-
      One row per whole version, species, region, fishery, basis and year that it or the base
      scenario has, with the factors of its total dead then and now.
  - name: int_version_strata
    description: >-
      One row per whole version, species and cell, with its effort and discards then and now, where
      both estimates are stratified alike.
  - name: int_version_parts
    description: One row per row of int_version_pairs, with its change split among the causes.
