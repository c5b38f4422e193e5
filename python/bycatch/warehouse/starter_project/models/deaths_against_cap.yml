models:
  - name: deaths_against_cap
    description: One row per species and year, with its deaths beside any cap in seeds/caps.csv.
    columns:
      - name: status
        description: >-
          under, near (from 80% of the cap) or over; or else no cap, no total yet, unknown or no such
          species.
