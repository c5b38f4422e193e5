models:
  - name: int_species_fates
    description: One row per species to estimate and fate, which is a kind of discard.
    data_tests:
      - unique_key:
          name: int_species_fates_has_a_unique_key
          arguments:
            columns: [species, fate]
