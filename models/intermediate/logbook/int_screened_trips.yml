models:
  - name: int_screened_trips
    description: >-
      One row per trip and gear, after exclusion rules 1 to 7. Its key is tested on logbook_trips.

unit_tests:
  - name: rules_1_to_7_apply_in_order_and_only_past_their_boundaries
    model: int_screened_trips
    given:
      - input: ref('stg_codes')
        format: csv
        rows: |
          kind,gear,name
          fishery,L,longline
          fishery,GN,gillnet
          fishery,H,H
      - input: ref('stg_fisheries')
        format: csv
        rows: |
          fishery,effort_unit,max_sets_per_day
          longline,hooks,24
          gillnet,sets,2
      - input: ref('int_mixed_trips')
        format: csv
        rows: |
          trip_id,gear,most_days,fewest_sets,sets,fewest_hooks_per_set,hooks_per_set,first_region,last_region,has_unknown_area,has_rejected_row,only_region
          1_before_all_others,H,1,0,30,0,9,east,west,true,true,
          2_before_3,H,1,0,30,0,9,east,west,true,false,
          3_no_sets_before_4,L,1,0,30,9,9,east,west,true,false,
          4_sets_before_5,L,1,29,30,9,9,east,west,true,false,
          4_hooks,L,1,2,2,9,10,east,east,false,false,east
          4_gillnet_ignores_hooks,GN,1,2,2,9,10,east,east,false,false,east
          5_before_6,L,1,30,30,10,10,east,west,true,false,
          6_before_7,L,1,30,30,10,10,east,west,false,false,
      - input: ref('int_trip_reports')
        format: csv
        rows: |
          trip_id,gear,days_away,sets,hooks_per_set,region,is_rejected
          kept,L,1,1,1,east,false
          1_alone,L,1,2,10,east,true
          3_no_sets,L,1,0,10,east,false
          3_no_hooks,L,1,2,,east,false
          3_gillnet_needs_no_hooks,GN,1,2,,east,false
          4_hooks,L,1,2,9,east,false
          4_hooks,L,1,2,10,east,false
          5_alone,L,1,2,10,,false
          7_at_the_limit,L,2,48,10,east,false
          7_past_the_limit,L,2,49,10,east,false
          7_own_limit,GN,1,3,,east,false
          7_days_unknown,L,,49,10,east,false
    expect:
      format: csv
      rows: |
        trip_id,region,effort,exclusion_reason
        kept,east,1,
        1_before_all_others,,,rejected_row
        1_alone,east,,rejected_row
        2_before_3,,,other_gear
        3_no_sets_before_4,,,missing_effort
        3_no_sets,east,,missing_effort
        3_no_hooks,east,,missing_effort
        3_gillnet_needs_no_hooks,east,2,
        4_sets_before_5,,,conflicting_effort
        4_hooks,east,,conflicting_effort
        4_gillnet_ignores_hooks,east,2,
        5_before_6,,300,unknown_area
        5_alone,,20,unknown_area
        6_before_7,,300,multiple_regions
        7_at_the_limit,east,480,
        7_past_the_limit,east,490,too_many_sets
        7_own_limit,east,3,too_many_sets
        7_days_unknown,east,490,
