models:
  - name: logbook_trips
    description: One row per logbook trip and gear, kept or not.
    data_tests:
      - unique_key:
          arguments:
            columns: [trip_id, gear]
          # Any other trip has one row, which no_trip_is_lost_or_counted_twice proves by counting.
          config:
            where: trip_id in (select trip_id from intermediate.int_mixed_trips)
    columns:
      - name: trip_id
        data_type: varchar
        description: The trip, as the logbook writes it.
      - name: gear
        data_type: varchar
        description: The gear, as the logbook writes it. NULL if the logbook leaves it empty.
      - name: vessel_id
        data_type: varchar
        description: The vessel, if the logbook names it.
      - name: fishery
        data_type: varchar
        description: The gear's fishery. NULL for other gears.
      - name: region
        data_type: varchar
        description: >-
          Where the trip fished. NULL if an area is unknown or the trip crossed regions, whether it
          is then dropped or split.
      - name: year
        data_type: integer
        description: The fishing year of landing.
      - name: days_away
        data_type: double
        description: Days at sea, counting those of departure and landing. NULL if unknown.
      - name: sets
        data_type: integer
        description: >-
          Sets made with this gear: the largest figure if the rows disagree or, with `effort:
          per_row`, their sum.
      - name: hooks_per_set
        data_type: double
        description: >-
          Hooks per set, where hooks are the effort; the largest figure if the rows disagree.
      - name: shark_share
        data_type: double
        description: Sharks' share of the whole trip's pounds. NULL if nothing was landed.
      - name: effort
        data_type: double
        description: In the fishery's unit. NULL if the rows do not settle it.
      - name: exclusion_reason
        data_type: varchar
        description: >-
          NULL for a kept trip. Otherwise the first that applies of rejected_row, other_gear,
          missing_effort, conflicting_effort, unknown_area, multiple_regions, too_many_sets, outlier
          and not_targeted.
      - name: target_share
        data_type: double
        description: >-
          The share of the fishery's `target` in the whole trip's pounds. NULL without a target or
          landings.
