models:
  - name: int_mixed_trips
    description: >-
      One row per gear of each trip whose rows give more than one account, with the range of what
      they report. Its key is tested on logbook_trips.

unit_tests:
  - name: effort_is_per_gear_but_pounds_regions_and_faults_are_per_trip
    model: int_mixed_trips
    given:
      - input: ref('stg_settings')
        rows: [{effort_is_per_row: false}]
      - input: ref('int_trip_reports')
        format: csv
        rows: |
          trip_id,gear,land_date,region,sets,hooks_per_set,shark_pounds,pounds,is_rejected
          plain,L,2019-06-01,east,3,500,200,300,false
          two_gears,L,2019-06-01,east,3,500,200,300,false
          two_gears,GN,2019-06-01,west,2,,50,50,false
          messy,L,2019-06-01,east,3,500,10,10,false
          messy,L,2020-06-01,,4,,0,0,false
          marked,L,2019-06-01,east,3,500,10,10,false
          marked,,,,,,0,0,true
    expect:
      format: csv
      rows: |
        trip_id,gear,land_date,fewest_sets,sets,fewest_hooks_per_set,hooks_per_set,first_region,last_region,has_unknown_area,shark_pounds,pounds,has_rejected_row
        two_gears,L,2019-06-01,3,3,500,500,east,west,false,250,350,false
        two_gears,GN,2019-06-01,2,2,0,,east,west,false,250,350,false
        messy,L,2020-06-01,3,4,0,500,east,east,true,10,10,false
        marked,L,2019-06-01,3,3,500,500,east,east,false,10,10,true
