models:
  - name: logbook_trips
    description: One row per logbook trip and gear, kept or not.
    data_tests:
      - unique_key:
          name: logbook_trips_has_a_unique_key
          arguments:
            columns: [trip_id, gear]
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
        description: Where the trip fished. NULL if an area is unknown or the trip crossed regions.
      - name: year
        data_type: integer
        description: The year of landing.
      - name: days_away
        data_type: double
        description: Days at sea, counting those of departure and landing. NULL if unknown.
      - name: sets
        data_type: integer
        description: Sets made with this gear; the largest figure if the rows disagree.
      - name: hooks_per_set
        data_type: double
        description: >-
          Hooks per set, where hooks are the effort; the largest figure if the rows disagree.
      - name: shark_share
        data_type: double
        description: Sharks' share of the whole trip's pounds. NULL if nothing was landed.
      - name: effort
        data_type: double
        description: Hooks (sets × hooks per set) or sets. NULL if the rows do not settle it.
      - name: exclusion_reason
        data_type: varchar
        description: >-
          NULL for a kept trip. Otherwise the first that applies of rejected_row, other_gear,
          missing_effort, conflicting_effort, unknown_area, multiple_regions, too_many_sets, outlier
          and not_targeted.

unit_tests:
  - name: rules_8_and_9_apply_in_order_and_only_past_their_boundaries
    model: logbook_trips
    given:
      - input: ref('stg_fisheries')
        rows:
          - {fishery: longline, min_shark_share: 0.6666666666666666}
          - {fishery: gillnet, min_shark_share: 0}
      - input: ref('outlier_cutoffs')
        rows:
          - {fishery: longline, max_sets: 10, max_hooks_per_set: 1000}
          - {fishery: gillnet, max_sets: 10}
      - input: ref('int_screened_trips')
        format: csv
        rows: |
          trip_id,fishery,sets,hooks_per_set,shark_share,exclusion_reason
          7_before_8,longline,11,1001,0,too_many_sets
          8_at_both_limits,longline,10,1000,1,
          8_sets_before_9,longline,11,1000,0,
          8_hooks,longline,10,1001,1,
          9_two_thirds,longline,1,1,0.6666666666666666,
          9_two_thirds_rounded_down,longline,1,1,0.6666666666666665,
          9_just_under,longline,1,1,0.666666,
          9_nothing_landed,longline,1,1,,
          9_no_minimum,gillnet,1,,,
    expect:
      format: csv
      rows: |
        trip_id,exclusion_reason
        7_before_8,too_many_sets
        8_at_both_limits,
        8_sets_before_9,outlier
        8_hooks,outlier
        9_two_thirds,
        9_two_thirds_rounded_down,
        9_just_under,not_targeted
        9_nothing_landed,not_targeted
        9_no_minimum,
