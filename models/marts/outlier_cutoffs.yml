models:
  - name: outlier_cutoffs
    description: >-
      One row per fishery with logbook trips, with the limits of the outlier rule. Copy them to the
      settings so that a new year does not move old ones.
    data_tests:
      - unique_key:
          name: outlier_cutoffs_has_a_unique_key
          arguments:
            columns: [fishery]
    columns:
      - name: fishery
        data_type: varchar
        description: The fishery, such as bottom_longline.
      - name: max_sets
        data_type: double
        description: A trip with more sets is an outlier.
      - name: max_hooks_per_set
        data_type: double
        description: A trip with more hooks per set is an outlier. NULL where effort is sets.
