models:
  - name: observer_coverage
    description: One row per fishery, region and year with effort or observed commercial sets.
    data_tests:
      - unique_key: {arguments: {columns: [fishery, region, year]}}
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
        description: Commercial sets that were sampled, wholly or in part.
      - name: observed_effort
        data_type: double
        description: The effort of observed trips, with that of their unsampled sets.
      - name: effort
        data_type: double
        description: The fleet's effort, as in fishing_effort. NULL if unknown.
      - name: coverage
        data_type: double
        description: >-
          Observed effort ÷ the fleet's effort, as a share. NULL if the fleet's is unknown or 0.
      - name: watched_effort
        data_type: double
        description: What was watched, which is each set's effort × its sampled_share.
      - name: watched_coverage
        data_type: double
        description: Watched effort ÷ the fleet's effort. NULL if the fleet's is unknown or 0.
