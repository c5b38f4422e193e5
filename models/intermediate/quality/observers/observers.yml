models:
  - name: int_set_findings
    description: One row per finding about observed sets.
  - name: int_weight_findings
    description: One row per fishery and weighed species with discards that were not weighed.
  - name: int_sample_findings
    description: One row per finding about the sampling unit.
  - name: int_vessel_findings
    description: One row per finding about the sampling unit that holds for every method.
