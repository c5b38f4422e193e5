models:
  - name: int_mean_weights
    description: One row per fishery, year and weighed species, for its discards and for the rest.
  - name: int_set_catch
    description: One row per row of catch of a set that is used, kept or discarded.
  - name: int_sampling_units
    description: One row per observed fishery, with what its observers were placed on.
  - name: int_observed_effort
    description: One row per fishery, program, region (or combined) and year (NULL for all years).
    data_tests:
      - unique_key: {arguments: {columns: [fishery, program, region, year]}}
  - name: int_observer_sets
    description: One row per observed set whose own row was accepted.
    data_tests:
      - unique_key: {arguments: {columns: [set_key]}}
  - name: int_rejected_catch
    description: One row per row of catch that is unreadable or has no accepted set.
  - name: int_set_discards
    description: >-
      One row per set, species and fate with at least one discard. It is grouped by just these, so
      a test of the key could not fail.
  - name: int_species_fates
    description: One row per species to estimate and fate, which is a kind of discard.
    data_tests:
      - unique_key: {arguments: {columns: [species, fate]}}
  - name: int_species_kinds
    description: One row per species, with its two kinds of discard side by side.
