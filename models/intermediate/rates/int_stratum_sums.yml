models:
  - name: int_stratum_sums
    description: >-
      One row per stratum of observer_strata, numbered from 0, with the sums that the methods need.
      Effort is in the rate's units. shift_squares and shift_fourths sum powers of the change in
      animals ÷ effort when one trip is left out, and are NULL for a single trip.
    data_tests:
      - unique_key:
          name: int_stratum_sums_has_a_unique_key
          arguments:
            columns: [fishery, species, fate, region, year]
