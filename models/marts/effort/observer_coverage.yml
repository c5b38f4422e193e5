models:
  - name: observer_coverage
    description: One row per fishery, region and year with effort or observed commercial sets.
    data_tests:
      - unique_key:
          name: observer_coverage_has_a_unique_key
          arguments:
            columns: [fishery, region, year]
    columns:
      - name: fishery
        data_type: varchar
        description: The fishery, such as bottom_longline.
      - name: region
        data_type: varchar
        description: The region; combined is all regions together.
      - name: year
        data_type: integer
        description: Calendar year.
      - name: observed_sets
        data_type: bigint
        description: Observed commercial sets.
      - name: observed_effort
        data_type: double
        description: Their effort, in the fishery's effort unit.
      - name: effort
        data_type: double
        description: The fleet's effort, as in fishing_effort. NULL if unknown.
      - name: coverage
        data_type: double
        description: >-
          Observed effort ÷ the fleet's effort, as a share. NULL if the fleet's is unknown or 0.
