models:
  - name: int_file_findings
    description: One row per finding about files and their rows.
  - name: int_resent_findings
    description: One row per finding about trips that a later file replaces.
  - name: int_lookup_findings
    description: One row per finding about lookups.
  - name: int_code_findings
    description: One row per finding about codes.
  - name: int_column_findings
    description: One row per finding about columns.
  - name: int_total_row_findings
    description: One row per finding about rows that are totals of others.
  - name: int_year_findings
    description: One row per finding about years far from all others.
  - name: int_logbook_row_findings
    description: One row per finding about logbook rows that repeat others.
  - name: int_catch_row_findings
    description: One row per finding about catch rows that repeat others.
  - name: int_trip_findings
    description: One row per finding about logbook trips.
  - name: int_set_findings
    description: One row per finding about observed sets.
  - name: int_coverage_findings
    description: One row per finding about years that lack effort or observers.
  - name: int_unit_findings
    description: One row per finding about effort that is out of scale with its own feed.
  - name: int_effort_findings
    description: One row per finding about effort.
  - name: int_estimate_findings
    description: One row per finding about estimates and scenarios.
  - name: int_missing_column_findings
    description: One row per finding about columns that are needed.
  - name: int_lost_trip_findings
    description: One row per finding about trips that the rules take.
  - name: int_strata_findings
    description: One row per finding about cells without a rate of their own.
  - name: int_borrowing_findings
    description: One row per finding about totals that rest on borrowed rates.
  - name: int_subtotal_findings
    description: One row per sign that a set or trip is a sum of others.
  - name: int_fishing_year_findings
    description: One row per file whose years are not those of its dates.
  - name: int_weight_findings
    description: One row per fishery and weighed species with discards that were not weighed.
  - name: int_pound_year_findings
    description: One row per year of annual_effort that seems to be in pounds.
