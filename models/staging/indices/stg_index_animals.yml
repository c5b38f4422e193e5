models:
  - name: stg_index_animals
    description: One row per index and animal that the where under animals does not rule out.
