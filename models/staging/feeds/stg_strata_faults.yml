models:
  - name: stg_strata_faults
    description: One row per reason that the columns under `by` cannot make strata.
