models:
  - name: int_replaced_items
    description: One row per item of a trip that a later file replaces, with what became of it.
