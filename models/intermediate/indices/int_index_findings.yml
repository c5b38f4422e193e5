models:
  - name: int_index_findings
    description: One row per finding in the indices' settings and feeds.
