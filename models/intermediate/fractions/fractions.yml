models:
  - name: int_fraction_catch
    description: >-
      One row per cell, trip, species, and kept or discarded. A species' kept catch is the kind
      after its discard_kind.
  - name: int_fraction_terms
    description: >-
      One row per row of fishing_effort and pool that serves it, or with a NULL pool if none does.
      Efforts are in the rate's units.
  - name: int_fraction_totals
    description: One row per row of discard_fractions.
