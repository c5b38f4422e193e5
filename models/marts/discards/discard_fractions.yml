models:
  - name: discard_fractions
    description: >-
      One row per fishery, species, region and year, for the species that the fishery's observers
      saw kept. Both parts are raised by ratio from the observers' own rows.
    data_tests:
      - unique_key: {arguments: {columns: [fishery, species, region, year]}}
    columns:
      - name: fishery
        data_type: varchar
        description: The fishery, such as bottom_longline.
      - name: species
        data_type: varchar
        description: The species, or a species group named in the settings.
      - name: region
        data_type: varchar
        description: The region; combined is all regions together.
      - name: year
        data_type: integer
        description: The fishing year.
      - name: discards
        data_type: double
        description: Dead plus live, in catch_unit.
      - name: kept
        data_type: double
        description: >-
          Kept, or used as bait, in catch_unit. It is an estimate, and not the logbook's landings.
      - name: fraction
        data_type: double
        description: discards ÷ (discards + kept).
      - name: standard_error
        data_type: double
        description: Of the fraction, by leaving out one sampling unit at a time.
      - name: lower_95
        data_type: double
        description: The fraction's lower 95% bound.
      - name: upper_95
        data_type: double
        description: The fraction's upper 95% bound.
      - name: pooling
        data_type: varchar
        description: >-
          The workspace's. In place of partial it is stratified if there are strata, or else annual.
      - name: share_other_years
        data_type: double
        description: How much of the rates' observed effort is from other years.
      - name: catch_unit
        data_type: varchar
        description: The unit of the species' catch, which is animals or one of weight such as kg.
      - name: note
        data_type: varchar
        description: Why a figure is NULL, or what its error leaves out.
