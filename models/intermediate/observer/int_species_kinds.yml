models:
  - name: int_species_kinds
    description: One row per species, with its two kinds of discard side by side.
