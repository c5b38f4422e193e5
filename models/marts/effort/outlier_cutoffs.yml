models:
  - name: outlier_cutoffs
    description: >-
      One row per fishery with logbook trips, with the limits of the outlier rule. Copy them to the
      settings so that a new year does not move old ones.
    data_tests:
      - unique_key: {arguments: {columns: [fishery]}}
    columns:
      - name: fishery
        data_type: varchar
        description: The fishery, such as bottom_longline.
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
