models:
  - name: int_set_discards
    description: >-
      One row per set, species and fate with at least one discard. It is grouped by just these, so
      a test of the key could not fail.
