models:
  - name: logbook_summary
    description: >-
      One row per fishery, region, year and exclusion reason: logbook_trips, counted.
    data_tests:
      - unique_key: {arguments: {columns: [fishery, region, year, exclusion_reason]}}
    columns:
      - name: fishery
        data_type: varchar
        description: The fishery. NULL for other gears.
      - name: region
        data_type: varchar
        description: The region; there are no combined rows. NULL if unknown or more than one.
      - name: year
        data_type: integer
        description: The fishing year of landing.
      - name: exclusion_reason
        data_type: varchar
        description: As in logbook_trips; NULL for kept trips.
      - name: trips
        data_type: bigint
        description: Trips, counted once per gear. One that is split counts where it fished most.
      - name: effort
        data_type: double
        description: The effort of those trips that have one, in the fishery's effort unit.
