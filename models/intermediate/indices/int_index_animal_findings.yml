models:
  - name: int_index_animal_findings
    description: One row per finding in an index's measured animals.
