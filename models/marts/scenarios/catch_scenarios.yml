models:
  - name: catch_scenarios
    description: >-
      One row per scenario, species, region, fishery, basis and year, by the method and pooling in
      the settings.
    data_tests:
      - unique_key: {arguments: {columns: [scenario, species, region, fishery, basis, year]}}
    columns:
      - name: scenario
        data_type: varchar
        description: low, base or high.
      - name: species
        data_type: varchar
        description: The species, or a species group named in the settings.
      - name: region
        data_type: varchar
        description: The region; combined is all regions together.
      - name: fishery
        data_type: varchar
        description: The fishery, such as bottom_longline.
      - name: basis
        data_type: varchar
        description: >-
          estimated (commercial fleet), back_calculated (before its first year), observed (research
          fishery) or reported.
      - name: year
        data_type: integer
        description: Calendar year.
      - name: dead_discards
        data_type: double
        description: Discarded dead, in catch_unit.
      - name: live_discards
        data_type: double
        description: Released alive, in catch_unit. Reported discards add none.
      - name: mortality_rate
        data_type: double
        description: The share of live discards that die, in this scenario. NULL if none was given.
      - name: post_release_deaths
        data_type: double
        description: >-
          Live discards × post-release mortality. NULL where there are live discards but no rate.
      - name: total_dead
        data_type: double
        description: Dead discards + post-release deaths, in catch_unit. NULL if any part is unknown.
      - name: catch_unit
        data_type: varchar
        description: >-
          The unit of the catch: animals, or one of weight such as kg.

unit_tests:
  - name: live_discards_die_at_the_scenarios_rate_and_there_is_no_default
    model: catch_scenarios
    given:
      - input: ref('stg_catch_units')
        rows: []
      - input: ref('int_mortality_rates')
        format: csv
        rows: |
          species,fishery,region,year,basis,rate,rate_low,rate_high
          a,f,r,2000,estimated,0.5,0.25,0.75
          b,f,r,2000,estimated,,,
      - input: ref('int_scenario_discards')
        format: csv
        rows: |
          scenario,species,fishery,dead_discards,live_discards,region,year,basis
          low,a,f,10,8,r,2000,estimated
          base,a,f,10,8,r,2000,estimated
          high,a,f,10,8,r,2000,estimated
          base,a,other,10,8,r,2000,estimated
          base,b,f,10,8,r,2000,estimated
          base,c,f,10,0,r,2000,estimated
    expect:
      format: csv
      rows: |
        scenario,species,fishery,post_release_deaths,total_dead
        low,a,f,2,12
        base,a,f,4,14
        high,a,f,6,16
        base,a,other,,
        base,b,f,,
        base,c,f,0,10
