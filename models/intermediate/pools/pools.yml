models:
  - name: int_strata
    description: One row per way in which the feeds write a stratum, with its JSON.
  - name: int_cell_effort
    description: One row per cell in which the fleet fished, with its effort net of research.
  - name: int_trip_weights
    description: One row per cell and trip with sets that were not sampled, with the others' weight.
  - name: int_cells
    description: >-
      One row per fishery, region, year and stratum with effort or commercial sets. Cells count from
      0.
  - name: int_cell_sets
    description: One row per sampled commercial set, with its cell, trip, sampling unit and weight.
  - name: int_cell_discards
    description: One row per commercial set and kind of discard that it had, with its own rate.
  - name: int_cell_counts
    description: One row per cell to estimate and kind of discard that observers counted in it.
  - name: int_pool_rules
    description: One row per pooling and rung, with what it ignores.
  - name: int_cell_pools
    description: One row per cell, rule and span of years, with its pool. Pools count from 0.
  - name: int_pool_cells
    description: One row per pool and observed cell that belongs to it.
    data_tests:
      - unique_key: {arguments: {columns: [pool, cell]}}
  - name: int_pools
    description: One row per pool that has sets. `pooling` is NULL if only a ladder has it.
  - name: int_cell_rungs
    description: >-
      One row per cell to estimate, with the pool that gives it a rate. Empty without strata.
  - name: int_series_cells
    description: One row per cell of a total, with its series' pool, if pooling is partial.
  - name: int_pool_sums
    description: One row per pool in use and kind of discard, with the sums that the methods need.
  - name: int_rates
    description: One row per row of pool_rates, with the names of its pool and kind.
