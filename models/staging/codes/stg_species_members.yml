models:
  - name: stg_species_members
    description: One row per species or group to report on, and species that counts towards it.
    data_tests:
      - unique_key:
          name: stg_species_members_has_a_unique_key
          arguments:
            columns: [species, member]
