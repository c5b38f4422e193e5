models:
  - name: discard_estimates
    description: >-
      One row per fishery, species, fate, region, method, pooling and year with effort. Nothing is
      rounded.
    data_tests:
      - unique_key: {arguments: {columns: [fishery, species, fate, region, method, pooling, year]}}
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
        description: delta_lognormal, mean_ratio, ratio or, if the settings have one, model.
      - name: pooling
        data_type: varchar
        description: >-
          Which sets are behind the rate: pooled (all years), annual (that year), filled,
          stratified (the sum of the cells in stratum_estimates), or partial if that is chosen.
      - name: year
        data_type: integer
        description: Calendar year.
      - name: n
        data_type: bigint
        description: >-
          Observed sets: of all years if pooled, otherwise of this year, even if its rate is filled.
      - name: m
        data_type: bigint
        description: Of those, the sets with at least one such discard.
      - name: rate
        data_type: double
        description: Catch per rate_per of effort. NULL if there are no sets to take it from.
      - name: standard_error
        data_type: double
        description: The standard error of discards, in the unit of the rate.
      - name: cv
        data_type: double
        description: The standard error of discards ÷ discards. NULL if discards is 0.
      - name: effort
        data_type: double
        description: The fleet's effort, in effort_unit.
      - name: discards
        data_type: double
        description: >-
          Rate × effort, in catch_unit, or with `expand: unobserved` the observed catch plus rate ×
          unobserved effort. NULL if the rate is.
      - name: lower_95
        data_type: double
        description: The lower 95% bound of discards. NULL where no interval exists.
      - name: upper_95
        data_type: double
        description: The upper 95% bound of discards. NULL where no interval exists.
      - name: rate_source
        data_type: varchar
        description: >-
          Where the rate comes from: all_years, own_year, reference_years (a filled year),
          ladder (some cell climbed), partial or model. NULL if there is no rate.
      - name: trips
        data_type: bigint
        description: The trips that the n sets belong to.
      - name: set_sd
        data_type: double
        description: >-
          For mean_ratio, the standard deviation of single sets' rates, as SEDAR77-DW20 prints it.
          Not a standard error. NULL for a single set or a filled year.
      - name: bootstrap
        data_type: varchar
        description: >-
          For mean_ratio, how the interval was found: draws (1,000 resamples), or beyond 100
          positive sets, moments (the bootstrap's exact moments) or draws_and_moments.
      - name: largest_set_share
        data_type: double
        description: >-
          The most that one set makes up of the rate: of the catch for ratio, of the sets' summed
          rates for the other methods. NULL if the rate is 0.
      - name: few_positive_sets
        data_type: boolean
        description: >-
          Whether fewer than 10 positive sets are behind the rate. NULL if there is no rate.
      - name: dominant_set
        data_type: boolean
        description: Whether largest_set_share is over a half. NULL if there is no rate.
      - name: interval_note
        data_type: varchar
        description: Why the interval is missing or unusual. NULL for an ordinary one.
      - name: rate_lower_95
        data_type: double
        description: The lower 95% bound of the rate.
      - name: rate_upper_95
        data_type: double
        description: The upper 95% bound of the rate.
      - name: rate_per
        data_type: integer
        description: How much effort the rate is for, such as 1,000 hooks.
      - name: effort_unit
        data_type: varchar
        description: What the effort counts, such as hooks or sets.
      - name: observed
        data_type: double
        description: >-
          What observers recorded on this region and year's commercial sets, in catch_unit,
          raised to their whole trips.
      - name: catch_unit
        data_type: varchar
        description: >-
          The unit of the catch: animals, or one of weight such as kg.
