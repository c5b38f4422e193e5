models:
  - name: int_scenario_discards
    description: >-
      One row per scenario, species, region, fishery, basis and year, before post-release mortality.
      Its key is tested on catch_scenarios.

unit_tests:
  - name: scenarios_take_the_bounds_and_fall_back_to_the_estimate
    model: int_scenario_discards
    given:
      - input: ref('stg_settings')
        rows: [{method: ratio, pooling: annual}]
      - input: ref('discard_estimates')
        format: csv
        rows: |
          method,pooling,fate,year,discards,lower_95,upper_95
          ratio,annual,dead,2001,10,4,25
          ratio,annual,live,2001,6,,
          ratio,pooled,dead,2001,99,99,99
          mean_ratio,annual,dead,2001,99,99,99
      - input: ref('research_discards')
        rows:
          - {fate: dead, year: 2001, discards: 3}
          - {fate: live, year: 2001, discards: 2}
      - input: ref('int_reported_discards')
        rows: [{year: 2001, dead_discards: 40}]
    expect:
      format: csv
      rows: |
        scenario,basis,dead_discards,live_discards
        low,estimated,4,6
        base,estimated,10,6
        high,estimated,25,6
        low,observed,3,2
        base,observed,3,2
        high,observed,3,2
        low,reported,40,0
        base,reported,40,0
        high,reported,40,0

  - name: back_calculation_rises_from_zero_to_the_mean_of_the_first_three_years
    description: An unknown year among the three, here of the live discards, makes the line unknown.
    model: int_scenario_discards
    given:
      - input: ref('stg_settings')
        rows: [{method: ratio, pooling: annual, back_calculate_from: 1999}]
      - input: ref('discard_estimates')
        format: csv
        rows: |
          method,pooling,fate,year,discards,lower_95,upper_95
          ratio,annual,dead,2001,10,2,30
          ratio,annual,dead,2002,20,4,60
          ratio,annual,dead,2003,60,6,90
          ratio,annual,dead,2004,900,900,900
          ratio,annual,live,2001,5,5,5
          ratio,annual,live,2002,,,
      - input: ref('research_discards')
        rows: []
      - input: ref('int_reported_discards')
        rows: []
    expect:
      format: csv
      rows: |
        scenario,basis,year,dead_discards,live_discards
        low,back_calculated,1999,0,
        low,back_calculated,2000,2,
        low,estimated,2001,2,5
        low,estimated,2002,4,
        low,estimated,2003,6,
        low,estimated,2004,900,
        base,back_calculated,1999,0,
        base,back_calculated,2000,15,
        base,estimated,2001,10,5
        base,estimated,2002,20,
        base,estimated,2003,60,
        base,estimated,2004,900,
        high,back_calculated,1999,0,
        high,back_calculated,2000,30,
        high,estimated,2001,30,5
        high,estimated,2002,60,
        high,estimated,2003,90,
        high,estimated,2004,900,
