models:
  - name: int_estimate_findings
    description: One row per finding about estimates and scenarios.
  - name: int_borrowing_findings
    description: One row per finding about totals that rest on borrowed rates.
  - name: int_dominance_findings
    description: One row per set whose catch dominates a total.
  - name: int_mortality_findings
    description: One row per finding about post-release mortality.
