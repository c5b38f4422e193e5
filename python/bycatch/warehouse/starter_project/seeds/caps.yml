seeds:
  - name: caps
    description: >-
      One row per species and year that has a cap on its deaths, in the unit of its catch. Write the
      species as total_mortality does.
    config:
      column_types: {species: varchar, year: integer, cap: double}
