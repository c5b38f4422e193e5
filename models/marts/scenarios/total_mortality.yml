models:
  - name: total_mortality
    description: >-
      One row per species, region, fishery and year, with the base scenario's total and a 95%
      interval for that year's true total.
    data_tests:
      - unique_key: {arguments: {columns: [species, region, fishery, year]}}
    columns:
      - name: species
        data_type: varchar
        description: The species, or a species group named in the settings.
      - name: region
        data_type: varchar
        description: The region; combined is all regions together.
      - name: fishery
        data_type: varchar
        description: The fishery; all is their sum.
      - name: year
        data_type: integer
        description: The calendar year, or fishing year.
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
      - name: catch_unit
        data_type: varchar
        description: >-
          The unit of the catch: animals, or one of weight such as kg.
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
