models:
  - name: fishing_effort
    description: >-
      One row per fishery, region and year with effort: what the discard rates are multiplied by.
    data_tests:
      - unique_key: {arguments: {columns: [fishery, region, year]}}
    columns:
      - name: fishery
        data_type: varchar
        description: The fishery, such as bottom_longline.
      - name: region
        data_type: varchar
        description: The region; combined is all regions together.
      - name: year
        data_type: integer
        description: Calendar year.
      - name: logbook_effort
        data_type: double
        description: The effort of the kept logbook trips. NULL if there are none.
      - name: research_effort
        data_type: double
        description: >-
          The observed effort of the research fishery. NULL for a combined figure without regions.
      - name: effort
        data_type: double
        description: >-
          Logbook less research effort, never below 0; or the annual_effort figure as given. NULL if
          that row was rejected.
      - name: effort_unit
        data_type: varchar
        description: What the effort counts, such as hooks, sets or kept_kg.
      - name: effort_source
        data_type: varchar
        description: logbook or annual_effort; mixed for a sum of regions that has both.

unit_tests:
  - name: effort_is_net_of_research_unless_it_is_given
    model: fishing_effort
    given:
      - input: ref('stg_fisheries')
        rows: [{fishery: f, effort_unit: hooks}]
      - input: ref('logbook_summary')
        format: csv
        rows: |
          fishery,region,year,exclusion_reason,effort
          f,east,2001,,1000
          f,east,2001,outlier,9999
          f,west,2001,,200
          f,east,2002,,1000
          f,west,2002,,200
          f,east,2003,,1000
          f,east,2004,,1000
          f,west,2004,,200
      - input: ref('int_observed_effort')
        format: csv
        rows: |
          fishery,program,region,year,observed_effort
          f,research,east,2001,300
          f,commercial,east,2001,50
          f,research,west,2001,201
          f,research,east,2002,300
      - input: ref('int_given_effort')
        format: csv
        rows: |
          fishery,region,year,effort
          f,east,2002,3000
          f,east,2002,2000
          f,combined,2003,7000
          f,east,2004,
          f,east,2004,10
          f,combined,2005,40
    expect:
      format: csv
      rows: |
        region,year,logbook_effort,research_effort,effort,effort_source
        east,2001,1000,300,700,logbook
        west,2001,200,201,0,logbook
        combined,2001,1200,501,700,logbook
        east,2002,1000,300,5000,annual_effort
        west,2002,200,0,200,logbook
        combined,2002,1200,300,5200,mixed
        east,2003,1000,0,1000,logbook
        combined,2003,1000,0,7000,annual_effort
        east,2004,1000,0,,annual_effort
        west,2004,200,0,200,logbook
        combined,2004,1200,0,,mixed
        combined,2005,,,40,annual_effort
