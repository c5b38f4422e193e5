models:
  - name: stg_set_spellings
    description: One row per set whose number the catch feed writes with other leading zeros.
