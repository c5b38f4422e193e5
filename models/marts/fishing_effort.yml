models:
  - name: fishing_effort
    description: >-
      One row per fishery, region and year with effort: what the discard rates are multiplied by.
    data_tests:
      - unique_key:
          name: fishing_effort_has_a_unique_key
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
      - name: logbook_effort
        data_type: double
        description: The effort of the kept logbook trips. NULL if there are none.
      - name: research_effort
        data_type: double
        description: >-
          The observed effort of the research fishery. NULL for a combined figure without regions.
      - name: effort
        data_type: double
        description: >-
          Logbook less research effort, never below 0; or the annual_effort figure as given. NULL if
          that row was rejected.
      - name: effort_unit
        data_type: varchar
        description: hooks or sets.
      - name: effort_source
        data_type: varchar
        description: logbook or annual_effort; mixed for a sum of regions that has both.
