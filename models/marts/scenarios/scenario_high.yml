models:
  - name: scenario_high
    description: >-
      One row per species, region and year: the upper bounds and the high mortality rates, summed
      over fisheries and bases. A total with a NULL part is NULL.
    data_tests:
      - unique_key: {arguments: {columns: [species, region, year]}}
    columns:
      - name: species
        data_type: varchar
        description: The species, or a species group named in the settings.
      - name: region
        data_type: varchar
        description: The region; combined is all regions together.
      - name: year
        data_type: integer
        description: Calendar year.
      - name: dead_discards
        data_type: double
        description: Discarded dead, in catch_unit.
      - name: live_discards
        data_type: double
        description: Released alive, in catch_unit. Reported discards add none.
      - name: post_release_deaths
        data_type: double
        description: >-
          Live discards × post-release mortality. NULL where there are live discards but no rate.
      - name: total_dead
        data_type: double
        description: Dead discards + post-release deaths, in catch_unit. NULL if any part is unknown.
      - name: catch_unit
        data_type: varchar
        description: >-
          The unit of the catch: animals, or one of weight such as kg.
