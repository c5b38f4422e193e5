models:
  - name: int_index_used_rows
    description: One row per index and row that it uses.
