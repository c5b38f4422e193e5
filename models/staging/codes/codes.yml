models:
  - name: stg_catch_units
    description: One row per species or group that a feed or setting names, with its unit of catch.
  - name: stg_code_meanings
    description: >-
      One row per meaning that a seed or lookup gives to a code. `is_in_force` marks the one that
      applies.
    data_tests:
      - unique_key:
          arguments:
            columns: [kind, code_key]
          config: {where: is_in_force}
  - name: stg_code_uses
    description: One row per feed and code as it is written there, with its rows.
  - name: stg_codes
    description: >-
      One row per code as some feed or setting writes it, with the name that it stands for. The
      large feeds join to this, so each spelling is worked out once.
    data_tests:
      - unique_key: {arguments: {columns: [kind, code]}}
  - name: stg_fisheries
    description: One row per fishery to estimate, with its unit of effort and its logbook rules.
    data_tests:
      - unique_key: {arguments: {columns: [fishery]}}
  - name: stg_group_members
    description: One row per species group and member.
  - name: stg_species
    description: >-
      One row per listed species: the seed, with lookups/species over it.
    data_tests:
      - unique_key: {arguments: {columns: [species]}}
  - name: stg_species_members
    description: One row per species or group to report on, and species that counts towards it.
    data_tests:
      - unique_key: {arguments: {columns: [species, member]}}
