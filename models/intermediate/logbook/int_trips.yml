models:
  - name: int_trips
    description: One row per trip and gear, after every rule. Its key is tested on logbook_trips.

unit_tests:
  - name: rules_8_and_9_apply_in_order_and_only_past_their_boundaries
    model: int_trips
    given:
      - input: ref('int_target_pounds')
        rows: []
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
