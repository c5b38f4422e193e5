models:
  - name: observed_trips
    description: >-
      One row per observed trip, with its trip in the logbook. Empty unless observer_effects is on.
    data_tests:
      - unique_key: {arguments: {columns: [trip_id]}}
    columns:
      - name: trip_id
        data_type: varchar
        description: The observers' identifier of the trip.
      - name: logbook_trip_id
        data_type: varchar
        description: >-
          Its trip_id in logbook_trips, whether or not that trip is kept. NULL if none is known.
      - name: matched_by
        data_type: varchar
        description: >-
          The rule that linked it: logbook_trip_id, trip_id or vessel_and_date. NULL if none did.
      - name: reason
        data_type: varchar
        description: >-
          Why it has no link: not_in_logbook, several_trips, dates_disagree or no_vessel_or_date.
          NULL if it has one.
      - name: vessel_id
        data_type: varchar
        description: The vessel, as the observers wrote it.
      - name: year
        data_type: integer
        description: The fishing year of its last set.
