models:
  - name: scenario_base
    description: >-
      One row per species, region and year: the estimates and the central mortality rates, summed
      over fisheries and bases. A total with a NULL part is NULL.
    data_tests:
      - unique_key: {arguments: {columns: [species, region, year]}}
    columns:
      - name: species
        data_type: varchar
        description: The species, or a species group named in the settings.
      - name: region
        data_type: varchar
        description: The region; combined is all regions together.
      - name: year
        data_type: integer
        description: Calendar year.
      - name: dead_discards
        data_type: double
        description: Discarded dead, in catch_unit.
      - name: live_discards
        data_type: double
        description: Released alive, in catch_unit. Reported discards add none.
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
  - name: totals_sum_fisheries_and_bases_and_are_null_if_a_part_is
    model: scenario_base
    given:
      - input: ref('catch_scenarios')
        format: csv
        rows: |
          scenario,fishery,basis,year,dead_discards,live_discards,post_release_deaths,total_dead
          base,f,estimated,2001,10,8,4,14
          base,f,observed,2001,1,2,1,2
          base,g,reported,2001,5,0,0,5
          high,f,estimated,2001,99,99,99,99
          base,f,estimated,2002,10,8,,
          base,g,reported,2002,5,0,0,5
    expect:
      format: csv
      rows: |
        year,dead_discards,live_discards,post_release_deaths,total_dead
        2001,16,10,5,21
        2002,15,8,,
