models:
  - name: int_cells
    description: One row per fishery, region and year with commercial sets, numbered from 0.
  - name: int_cell_sets
    description: One row per commercial set that is used, with its cell and trip.
  - name: int_cell_discards
    description: One row per commercial set and kind of discard that it had, with its own rate.
  - name: int_pool_cells
    description: One row per pool and cell that belongs to it. Pools are numbered from 0.
    data_tests:
      - unique_key:
          name: int_pool_cells_has_a_unique_key
          arguments:
            columns: [pool, cell]
  - name: int_pools
    description: One row per pool, with its sets, trips and effort.
  - name: int_pool_sums
    description: One row per pool and kind of discard, with the sums that the methods need.
  - name: int_rates
    description: One row per row of pool_rates, with the names of its pool and kind.
