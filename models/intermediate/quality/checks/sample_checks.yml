models:
  - name: int_sample_findings
    description: One row per finding about the sampling unit.
  - name: int_vessel_findings
    description: One row per finding about the sampling unit that holds for every method.
  - name: int_dominance_findings
    description: One row per set whose catch dominates a total.
  - name: int_mortality_findings
    description: One row per finding about post-release mortality.
