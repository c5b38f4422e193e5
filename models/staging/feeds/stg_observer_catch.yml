models:
  - name: stg_observer_catch
    description: >-
      One row per row of observer_catch, with its fate: dead, live, or NULL if not a discard.
