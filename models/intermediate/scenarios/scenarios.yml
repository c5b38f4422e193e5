models:
  - name: int_yearly_mortality
    description: One row per species, fishery, year and condition with a rate. '' is no condition.
  - name: int_released_catch
    description: One row per row of live discards of a species whose mortality depends on condition.
  - name: int_live_pools
    description: >-
      One row per estimate of live discards and pool behind it. error_live is what an error in the
      pool is multiplied by.
  - name: int_live_animals
    description: >-
      One row per row of the base scenario, pool, sampling unit and condition, with its raised live
      animals and their rates. Empty unless mortality depends on condition.
  - name: int_condition_errors
    description: One row per figure in int_live_animals, with the variance of its mean rate.
  - name: int_mortality_shares
    description: One row per row of the base scenario and rate of mortality, with its share.
  - name: int_mortality_rates
    description: >-
      One row per row of the base scenario, with its mortality and that of a missed animal.
  - name: int_fate_errors
    description: One row per row of the base scenario and fate, with the columns of sum_errors.
  - name: int_total_parts
    description: One row per total and row of int_fate_errors in it. Totals count from 0.
  - name: int_totals
    description: >-
      One row per quantity (deaths or discards), species, region, fishery and year, with bounds.
  - name: int_reported_discards
    description: >-
      One row per species, region, fishery and year. Combined is the sum of the regions unless the
      feed gives it. Rows are independent, and with_cv is the part that has an error.
    data_tests:
      - unique_key: {arguments: {columns: [species, region, fishery, year]}}
  - name: int_set_conditions
    description: >-
      One row per set, species and condition in which it released any. `--public` counts the vessels
      behind each, since a mean mortality gives the number of animals in each condition.
