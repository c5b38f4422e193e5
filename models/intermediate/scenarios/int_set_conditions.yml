models:
  - name: int_set_conditions
    description: >-
      One row per set, species and condition in which it released any. `--public` counts the vessels
      behind each, since a mean mortality gives the number of animals in each condition.
