models:
  - name: int_estimate_findings
    description: One row per finding about effort, coverage and scenarios.
