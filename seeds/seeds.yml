seeds:
  - name: areas
    description: >
      One row per statistical area: Gulf of Mexico zones 1 to 21, and one-degree cells from 17 to
      47°N and 60 to 98°W. A cell is in the Gulf where latitude ≤ 24, or longitude ≥ 82, or
      longitude is 81 and latitude ≤ 26, which follows the shark boundary of 50 CFR 635.27.
    config:
      column_types: {code: varchar, region: varchar}
  - name: gears
    description: >
      One row per gear code that belongs to a fishery, with the fishery's unit of effort, and its
      default for the setting `min_shark_share` where that is not 2/3.
    config:
      column_types: {rate_per: integer, min_shark_share: double}
  - name: dispositions
    description: One row per way in which observers write what became of an animal.
    config:
      column_types: {code: varchar, disposition: varchar}
  - name: sexes
    description: One row per way in which observers write an animal's sex.
    config:
      column_types: {code: varchar, sex: varchar}
  - name: species
    description: One row per listed species, with the names and codes that it goes by.
    config:
      column_types: {is_shark: boolean, nmfs_code: varchar, fao_code: varchar}
  - name: species_aliases
    description: One row per further name or code of a listed species.
    config:
      column_types: {code: varchar}
  - name: species_groups
    description: One row per group and member species.
  - name: quality_checks
    description: >
      One row per check of `data_quality`, with how much it matters, when it fires and what to do.
      `make docs` writes docs/checks.md from it.
