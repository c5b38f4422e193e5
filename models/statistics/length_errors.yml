models:
  - name: length_errors
    description: >-
      One row per composition, sex and bin, and one without a bin for each whole composition.
