# The columns that several relations share.
anchors:
  - &species
    name: species
    data_type: varchar
    description: The species, or a species group named in the settings.
  - &region
    name: region
    data_type: varchar
    description: The region; combined is all regions together.
  - &year
    name: year
    data_type: integer
    description: The fishing year, which is the calendar year unless `year_starts` is set.
  - &dead_discards
    name: dead_discards
    data_type: double
    description: Discarded dead, in catch_unit.
  - &live_discards
    name: live_discards
    data_type: double
    description: Released alive, in catch_unit. Reported discards add none.
  - &post_release_deaths
    name: post_release_deaths
    data_type: double
    description: >-
      Live discards × post-release mortality. NULL where there are live discards but no rate.
  - &total_dead
    name: total_dead
    data_type: double
    description: Dead discards + post-release deaths, in catch_unit. NULL if any part is unknown.
  - &catch_unit
    name: catch_unit
    data_type: varchar
    description: >-
      The unit of the catch: animals, or one of weight such as kg.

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
      - *species
      - *region
      - name: fishery
        data_type: varchar
        description: The fishery, such as bottom_longline.
      - name: basis
        data_type: varchar
        description: >-
          estimated (commercial fleet), back_calculated (before its first year), observed (research
          fishery) or reported.
      - *year
      - *dead_discards
      - *live_discards
      - name: mortality_rate
        data_type: double
        description: The share of live discards that die, in this scenario. NULL if none was given.
      - *post_release_deaths
      - *total_dead
      - *catch_unit

  - name: scenario_base
    description: >-
      One row per species, region and year: the estimates and the central mortality rates, summed
      over fisheries and bases. A total with a NULL part is NULL.
    data_tests: &scenario_key
      - unique_key: {arguments: {columns: [species, region, year]}}
    columns: &scenario_columns
      - *species
      - *region
      - *year
      - *dead_discards
      - *live_discards
      - *post_release_deaths
      - *total_dead
      - *catch_unit

  - name: scenario_high
    description: >-
      One row per species, region and year: the upper bounds and the high mortality rates, summed
      over fisheries and bases. A total with a NULL part is NULL.
    data_tests: *scenario_key
    columns: *scenario_columns

  - name: scenario_low
    description: >-
      One row per species, region and year: the lower bounds and the low mortality rates, summed
      over fisheries and bases. A total with a NULL part is NULL.
    data_tests: *scenario_key
    columns: *scenario_columns

  - name: total_mortality
    description: >-
      One row per species, region, fishery and year, with the base scenario's total and a 95%
      interval for that year's true total.
    data_tests:
      - unique_key: {arguments: {columns: [species, region, fishery, year]}}
    columns:
      - *species
      - *region
      - name: fishery
        data_type: varchar
        description: The fishery; all is their sum.
      - *year
      - name: total_dead
        data_type: double
        description: >-
          Dead discards plus deaths after release, in catch_unit. NULL if any part is unknown.
      - name: standard_error
        data_type: double
        description: >-
          The root of the expected squared error of total_dead. NULL where there is no interval.
      - name: cv
        data_type: double
        description: Standard error ÷ total. NULL if the total is 0.
      - name: lower_95
        data_type: double
        description: The lower 95% bound. NULL where interval_note says why.
      - name: upper_95
        data_type: double
        description: The upper 95% bound. NULL where interval_note says why.
      - name: sampling_share
        data_type: double
        description: The share of the variance that comes from observing only some trips.
      - name: mortality_share
        data_type: double
        description: The share that comes from the post-release mortality rate.
      - name: years_share
        data_type: double
        description: The share that comes from borrowing rates from other years.
      - name: interval_note
        data_type: varchar
        description: Why the interval is missing or unusual. NULL for an ordinary one.
      - *catch_unit
      - name: log_se
        data_type: double
        description: >-
          The error on the log scale to give an assessment: total_dead ×/÷ exp(1.96 × log_se)
          reaches the farther bound. NULL if the total is 0 or has no interval.
      - name: total_discards
        data_type: double
        description: Live plus dead discards, in catch_unit. Reported discards add no live ones.
      - name: discards_log_se
        data_type: double
        description: Their log_se, which allows for both fates coming from the same sets.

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
