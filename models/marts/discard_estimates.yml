models:
  - name: discard_estimates
    description: >-
      One row per fishery, species, fate, region, method, pooling and year with effort. Nothing is
      rounded.
    data_tests:
      - unique_key:
          name: discard_estimates_has_a_unique_key
          arguments:
            columns: [fishery, species, fate, region, method, pooling, year]
    columns:
      - name: fishery
        data_type: varchar
        description: The fishery, such as bottom_longline.
      - name: species
        data_type: varchar
        description: The species, or a species group named in the settings.
      - name: fate
        data_type: varchar
        description: Discarded dead, or live.
      - name: region
        data_type: varchar
        description: The region; combined is all regions together.
      - name: method
        data_type: varchar
        description: delta_lognormal, mean_ratio or ratio.
      - name: pooling
        data_type: varchar
        description: >-
          Which sets are behind the rate: pooled (all years), annual (that year) or filled.
      - name: year
        data_type: integer
        description: Calendar year.
      - name: n
        data_type: bigint
        description: Observed sets.
      - name: m
        data_type: bigint
        description: Of those, the sets with at least one such discard.
      - name: rate
        data_type: double
        description: Animals per 1,000 hooks, or per set. NULL if no set was observed.
      - name: standard_error
        data_type: double
        description: The standard error of the rate.
      - name: cv
        data_type: double
        description: Standard error ÷ rate. NULL if the rate is 0.
      - name: effort
        data_type: double
        description: The fleet's effort, in hooks or sets.
      - name: discards
        data_type: double
        description: Rate × effort, in animals. NULL if no set was observed.
      - name: lower_95
        data_type: double
        description: The lower 95% bound of discards. NULL where no interval exists.
      - name: upper_95
        data_type: double
        description: The upper 95% bound of discards. NULL where no interval exists.
