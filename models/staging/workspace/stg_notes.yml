models:
  - name: stg_notes
    description: One row per thing that the loader assumed or left aside.
