models:
  - name: int_index_lengths
    description: One row per index and measured animal in its rows, other than the young.
