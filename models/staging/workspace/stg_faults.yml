models:
  - name: stg_faults
    description: One row per row, of any feed or lookup, that the loader could not read.
