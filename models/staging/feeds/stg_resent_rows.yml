models:
  - name: stg_resent_rows
    description: >-
      One row per file and item of each trip, or other key, that is in several files of its feed.
