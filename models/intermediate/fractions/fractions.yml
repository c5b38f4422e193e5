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
  - name: int_fraction_findings
    description: One row per run of years in which no kept catch was recorded.
    columns:
      - {name: check_name, data_type: varchar}
      - {name: rows_affected, data_type: bigint}
      - {name: detail, data_type: varchar}
      - {name: is_minor, data_type: boolean}
