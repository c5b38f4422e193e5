models:
  - name: stg_observer_lengths
    description: One row per row of observer_lengths, with its codes resolved.
