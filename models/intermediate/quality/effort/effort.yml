models:
  - name: int_trip_findings
    description: One row per finding about logbook trips.
  - name: int_coverage_findings
    description: One row per finding about years that lack effort or observers.
  - name: int_unit_findings
    description: One row per finding about effort that is out of scale with its own feed.
  - name: int_effort_findings
    description: One row per finding about effort.
  - name: int_lost_trip_findings
    description: One row per finding about trips that the rules take.
  - name: int_strata_findings
    description: One row per finding about cells without a rate of their own.
  - name: int_pound_year_findings
    description: One row per year of annual_effort that seems to be in pounds.
