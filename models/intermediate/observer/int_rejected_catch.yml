models:
  - name: int_rejected_catch
    description: One row per row of catch that is unreadable or has no accepted set.
