models:
  - name: int_trip_reports
    description: >-
      One row per trip and each different account that its rows give of the gear, vessel, date,
      effort and region. Most trips have one. The key of trip and gear is tested on logbook_trips.

unit_tests:
  - name: effort_counts_once_however_many_species_were_landed
    model: int_trip_reports
    given:
      - input: ref('stg_logbook')
        format: csv
        rows: |
          trip_id,gear,land_date,region,sets,hooks_per_set,is_shark,pounds,fault
          plain,L,2019-12-31,east,3,500,true,200,
          plain,L,2019-12-31,east,3,500,false,100,
          messy,L,2019-12-31,east,3,500,true,10,
          messy,L,2020-01-01,west,4,,true,,
          messy,L,,,,,false,,unreadable
    expect:
      format: csv
      rows: |
        trip_id,land_date,region,sets,hooks_per_set,shark_pounds,pounds,is_rejected,row_count
        plain,2019-12-31,east,3,500,200,300,false,2
        messy,2019-12-31,east,3,500,10,10,false,1
        messy,2020-01-01,west,4,,0,0,false,1
        messy,,,,,0,0,true,1
