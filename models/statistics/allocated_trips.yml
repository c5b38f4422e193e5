models:
  - name: allocated_trips
    description: >-
      One row per stratum with effort, with its trips and the kind of discard that most needs them.
