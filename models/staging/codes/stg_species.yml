models:
  - name: stg_species
    description: >-
      One row per listed species: the seed, with lookups/species over it.
    data_tests:
      - unique_key:
          name: stg_species_has_a_unique_key
          arguments:
            columns: [species]
