models:
  - name: method_comparison
    description: >-
      One row per fishery, species, fate, region, pooling and year with effort, with the discards of
      each method side by side, in catch_unit.
    data_tests:
      - unique_key: {arguments: {columns: [fishery, species, fate, region, pooling, year]}}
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
      - name: pooling
        data_type: varchar
        description: pooled, annual or filled.
      - name: year
        data_type: integer
        description: Calendar year.
      - name: n
        data_type: bigint
        description: >-
          Observed sets: of all years if pooled, otherwise of this year.
      - name: m
        data_type: bigint
        description: Of those, the sets with at least one such discard.
      - name: delta_lognormal
        data_type: double
        description: Discards by the delta-lognormal mean of the sets' rates.
      - name: mean_ratio
        data_type: double
        description: Discards by the plain mean of the sets' rates.
      - name: ratio
        data_type: double
        description: Discards by all catch ÷ all effort.
      - name: delta_lognormal_over_ratio
        data_type: double
        description: >-
          delta_lognormal ÷ ratio. Well above 1 where small sets have high rates. NULL if ratio is
          0.
      - name: delta_lognormal_lower_95
        data_type: double
        description: The lower 95% bound of delta_lognormal. NULL where no interval exists.
      - name: delta_lognormal_upper_95
        data_type: double
        description: The upper 95% bound of delta_lognormal. NULL where no interval exists.
      - name: mean_ratio_lower_95
        data_type: double
        description: The lower 95% bound of mean_ratio. NULL where no interval exists.
      - name: mean_ratio_upper_95
        data_type: double
        description: The upper 95% bound of mean_ratio. NULL where no interval exists.
      - name: ratio_lower_95
        data_type: double
        description: The lower 95% bound of ratio. NULL where no interval exists.
      - name: ratio_upper_95
        data_type: double
        description: The upper 95% bound of ratio. NULL where no interval exists.
      - name: few_positive_sets
        data_type: boolean
        description: Whether fewer than 10 positive sets are behind the estimates.
      - name: dominant_set
        data_type: boolean
        description: Whether one set makes up over half of any of the three estimates.
      - name: catch_unit
        data_type: varchar
        description: >-
          The unit of the catch: animals, or one of weight such as kg.
