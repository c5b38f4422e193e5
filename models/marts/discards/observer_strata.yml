models:
  - name: observer_strata
    description: >-
      One row per fishery, species, fate, region and year with observed commercial sets, and one for
      all years pooled.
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
        description: annual, or pooled over all years.
      - name: year
        data_type: integer
        description: The year of the sets. NULL when pooled.
      - name: n
        data_type: bigint
        description: Observed sets.
      - name: m
        data_type: bigint
        description: Sets with at least one such discard.
      - name: log_mean
        data_type: double
        description: >-
          L, the mean natural log of the positive sets' rates (as in discard_estimates). NULL if m
          is 0.
      - name: log_variance
        data_type: double
        description: s², the variance of those logs, with divisor m − 1. NULL if m is below 2.
      - name: observed_effort
        data_type: double
        description: The effort of the n sets and their trips' unsampled ones, in effort_unit.
      - name: positive_effort
        data_type: double
        description: The effort of the m positive sets.
      - name: animals
        data_type: double
        description: >-
          What was discarded on that effort, in catch_unit. It is published as BIGINT where that is
          animals.
      - name: catch_unit
        data_type: varchar
        description: >-
          The unit of the catch: animals, or one of weight such as kg.
