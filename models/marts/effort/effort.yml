# The columns that several relations share.
anchors:
  - &fishery
    name: fishery
    data_type: varchar
    description: The fishery, such as bottom_longline.
  - &region
    name: region
    data_type: varchar
    description: The region; combined is all regions together.
  - &year
    name: year
    data_type: integer
    description: The fishing year, which is the calendar year unless `year_starts` is set.

models:
  - name: fishing_effort
    description: >-
      One row per fishery, region and year with effort: what the discard rates are multiplied by.
    data_tests:
      - unique_key: {arguments: {columns: [fishery, region, year]}}
    columns:
      - *fishery
      - *region
      - *year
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

  - name: logbook_summary
    description: >-
      One row per fishery, region, year and exclusion reason: logbook_trips, counted.
    data_tests:
      - unique_key: {arguments: {columns: [fishery, region, year, exclusion_reason]}}
    columns:
      - name: fishery
        data_type: varchar
        description: The fishery. NULL for other gears.
      - name: region
        data_type: varchar
        description: The region; there are no combined rows. NULL if unknown or more than one.
      - name: year
        data_type: integer
        description: The fishing year of landing.
      - name: exclusion_reason
        data_type: varchar
        description: As in logbook_trips; NULL for kept trips.
      - name: trips
        data_type: bigint
        description: Trips, counted once per gear. One that is split counts where it fished most.
      - name: effort
        data_type: double
        description: The effort of those trips that have one, in the fishery's effort unit.

  - name: logbook_trips
    description: One row per logbook trip and gear, kept or not.
    data_tests:
      - unique_key:
          arguments:
            columns: [trip_id, gear]
          # Any other trip has one row, which no_trip_is_lost_or_counted_twice proves by counting.
          config:
            where: trip_id in (select trip_id from intermediate.int_mixed_trips)
    columns:
      - name: trip_id
        data_type: varchar
        description: The trip, as the logbook writes it.
      - name: gear
        data_type: varchar
        description: The gear, as the logbook writes it. NULL if the logbook leaves it empty.
      - name: vessel_id
        data_type: varchar
        description: The vessel, if the logbook names it.
      - name: fishery
        data_type: varchar
        description: The gear's fishery. NULL for other gears.
      - name: region
        data_type: varchar
        description: >-
          Where the trip fished. NULL if an area is unknown or the trip crossed regions, whether it
          is then dropped or split.
      - name: year
        data_type: integer
        description: The fishing year of landing.
      - name: days_away
        data_type: double
        description: Days at sea, counting those of departure and landing. NULL if unknown.
      - name: sets
        data_type: integer
        description: >-
          Sets made with this gear: the largest figure if the rows disagree or, with `effort:
          per_row`, their sum.
      - name: hooks_per_set
        data_type: double
        description: >-
          Hooks per set, where hooks are the effort; the largest figure if the rows disagree.
      - name: shark_share
        data_type: double
        description: Sharks' share of the whole trip's pounds. NULL if nothing was landed.
      - name: effort
        data_type: double
        description: In the fishery's unit. NULL if the rows do not settle it.
      - name: exclusion_reason
        data_type: varchar
        description: >-
          NULL for a kept trip. Otherwise the first that applies of rejected_row, other_gear,
          missing_effort, conflicting_effort, unknown_area, multiple_regions, too_many_sets, outlier
          and not_targeted.
      - name: target_share
        data_type: double
        description: >-
          The share of the fishery's `target` in the whole trip's pounds. NULL without a target or
          landings.

  - name: observed_sets
    description: One row per observed set whose own row was accepted, used or not.
    data_tests:
      - unique_key: {arguments: {columns: [trip_id, set_number]}}
    columns:
      - name: trip_id
        data_type: varchar
        description: The observed trip.
      - name: set_number
        data_type: varchar
        description: The set, within its trip.
      - name: vessel_id
        data_type: varchar
        description: The vessel, if the feed names it.
      - name: set_date
        data_type: date
        description: The day of the set.
      - *year
      - name: fishery
        data_type: varchar
        description: The gear's fishery. NULL for other gears.
      - name: program
        data_type: varchar
        description: commercial (expanded to the fleet) or research (a census).
      - name: region
        data_type: varchar
        description: Where the set was made. NULL if its area is unknown.
      - name: effort
        data_type: double
        description: >-
          The set's effort in its fishery's unit, which is 1 where that is sets. It is published as
          INTEGER where all units are hooks or sets.
      - name: exclusion_reason
        data_type: varchar
        description: >-
          NULL for a set that is used. Otherwise rejected_catch, other_gear, unknown_area or
          not_sampled.
      - name: sampled_share
        data_type: double
        description: The share of the set that was watched.

  - name: observer_coverage
    description: One row per fishery, region and year with effort or observed commercial sets.
    data_tests:
      - unique_key: {arguments: {columns: [fishery, region, year]}}
    columns:
      - *fishery
      - *region
      - *year
      - name: observed_sets
        data_type: bigint
        description: Commercial sets that were sampled, wholly or in part.
      - name: observed_effort
        data_type: double
        description: The effort of observed trips, with that of their unsampled sets.
      - name: effort
        data_type: double
        description: The fleet's effort, as in fishing_effort. NULL if unknown.
      - name: coverage
        data_type: double
        description: >-
          Observed effort ÷ the fleet's effort, as a share. NULL if the fleet's is unknown or 0.
      - name: watched_effort
        data_type: double
        description: What was watched, which is each set's effort × its sampled_share.
      - name: watched_coverage
        data_type: double
        description: Watched effort ÷ the fleet's effort. NULL if the fleet's is unknown or 0.

  - name: outlier_cutoffs
    description: >-
      One row per fishery with logbook trips, with the limits of the outlier rule. Copy them to the
      settings so that a new year does not move old ones.
    data_tests:
      - unique_key: {arguments: {columns: [fishery]}}
    columns:
      - *fishery
      - name: max_sets
        data_type: double
        description: A trip with more sets is an outlier.
      - name: max_hooks_per_set
        data_type: double
        description: A trip with more hooks per set is an outlier. NULL unless effort is hooks.
      - name: max_effort
        data_type: double
        description: >-
          A trip with more effort is an outlier. Only for a unit other than hooks or sets.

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

  - name: cutoffs_interpolate_among_the_trips_left_unless_they_are_fixed
    description: The 62.5th percentile of five values lies halfway from the third to the fourth.
    model: outlier_cutoffs
    given:
      - input: ref('stg_fisheries')
        rows:
          - {fishery: longline, outlier_percentile: 62.5}
          - {fishery: fixed, outlier_percentile: 62.5, max_sets: 7}
      - input: ref('int_screened_trips')
        format: csv
        rows: |
          fishery,sets,hooks_per_set,exclusion_reason
          longline,1,900,
          longline,1,100,
          longline,2,300,
          longline,6,300,
          longline,9,200,
          longline,99,9999,too_many_sets
          fixed,50,,
    expect:
      rows:
        - {fishery: longline, max_sets: 4, max_hooks_per_set: 300}
        - {fishery: fixed, max_sets: 7, max_hooks_per_set: null}
