models:
  - name: int_total_row_findings
    description: One row per finding about rows that are totals of others.
  - name: int_logbook_row_findings
    description: One row per finding about logbook rows that repeat others.
  - name: int_catch_row_findings
    description: One row per finding about catch rows that repeat others.
  - name: int_subtotal_findings
    description: One row per sign that a set or trip is a sum of others.
