models:
  - name: int_index_zero_findings
    description: One row per sign that an index's feed lacks the sets that caught nothing.
