models:
  - name: catch_scenarios
    description: >-
      One row per scenario, species, region, fishery, basis and year, by the method and pooling in
      the settings.
    data_tests:
      - unique_key:
          name: catch_scenarios_has_a_unique_key
          arguments:
            columns: [scenario, species, region, fishery, basis, year]
    columns:
      - name: scenario
        data_type: varchar
        description: low, base or high.
      - name: species
        data_type: varchar
        description: The species, or a species group named in the settings.
      - name: region
        data_type: varchar
        description: The region; combined is all regions together.
      - name: fishery
        data_type: varchar
        description: The fishery, such as bottom_longline.
      - name: basis
        data_type: varchar
        description: >-
          estimated (commercial fleet), back_calculated (before its first year), observed (research
          fishery) or reported.
      - name: year
        data_type: integer
        description: Calendar year.
      - name: dead_discards
        data_type: double
        description: Animals discarded dead.
      - name: live_discards
        data_type: double
        description: Animals released alive. Reported discards add none.
      - name: mortality_rate
        data_type: double
        description: The share of live discards that die, in this scenario. NULL if none was given.
      - name: post_release_deaths
        data_type: double
        description: >-
          Live discards × post-release mortality. NULL where there are live discards but no rate.
      - name: total_dead
        data_type: double
        description: Dead discards + post-release deaths, in animals. NULL if any part is unknown.
