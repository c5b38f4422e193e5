models:
  - name: int_trip_gears
    description: >-
      One row per trip and gear, with the range of what its rows report. Its key is tested on
      logbook_trips.

unit_tests:
  - name: effort_counts_once_per_trip_and_gear
    model: int_trip_gears
    given:
      - input: ref('stg_logbook')
        format: csv
        rows: |
          trip_id,gear,land_date,region,sets,hooks_per_set,is_shark,pounds,fault
          plain,L,2019-12-31,east,3,500,true,200,
          plain,L,2019-12-31,east,3,500,false,100,
          plain,GN,2019-12-31,east,2,,true,50,
          messy,L,2019-12-31,east,3,500,true,10,
          messy,L,2020-01-01,west,4,,true,,
          messy,L,,,,,false,,unreadable
    expect:
      format: csv
      rows: |
        trip_id,gear,year,fewest_sets,sets,fewest_hooks_per_set,hooks_per_set,first_region,last_region,has_unknown_area,shark_pounds,pounds,has_rejected_row
        plain,L,2019,3,3,500,500,east,east,false,200,300,false
        plain,GN,2019,2,2,0,,east,east,false,50,50,false
        messy,L,2020,0,4,0,500,east,west,true,10,10,true
