models:
  - name: observed_sets
    description: One row per observed set whose own row was accepted, used or not.
    data_tests:
      - unique_key: {arguments: {columns: [trip_id, set_number]}}
    columns:
      - name: trip_id
        data_type: varchar
        description: The observed trip.
      - name: set_number
        data_type: varchar
        description: The set, within its trip.
      - name: vessel_id
        data_type: varchar
        description: The vessel, if the feed names it.
      - name: set_date
        data_type: date
        description: The day of the set.
      - name: year
        data_type: integer
        description: The fishing year, which is the calendar year unless `year_starts` is set.
      - name: fishery
        data_type: varchar
        description: The gear's fishery. NULL for other gears.
      - name: program
        data_type: varchar
        description: commercial (expanded to the fleet) or research (a census).
      - name: region
        data_type: varchar
        description: Where the set was made. NULL if its area is unknown.
      - name: effort
        data_type: double
        description: >-
          The set's effort in its fishery's unit, which is 1 where that is sets. It is published as
          INTEGER where all units are hooks or sets.
      - name: exclusion_reason
        data_type: varchar
        description: >-
          NULL for a set that is used. Otherwise rejected_catch, other_gear, unknown_area or
          not_sampled.
      - name: sampled_share
        data_type: double
        description: The share of the set that was watched.
