models:
  - name: coverage_curves
    description: >-
      One row per row of coverage_needs and level of coverage, with what one year's random sample of
      that size would give. Levels of less than one trip are left out.
    data_tests:
      - unique_key: {arguments: {columns: [fishery, species, fate, region, coverage]}}
    columns:
      - name: fishery
        data_type: varchar
        description: The fishery.
      - name: species
        data_type: varchar
        description: The species, or a species group named in the settings.
      - name: fate
        data_type: varchar
        description: Discarded dead or live.
      - name: region
        data_type: varchar
        description: The region; combined is all regions together, sampled as one.
      - name: coverage
        data_type: double
        description: The share of the fleet's trips that is observed, from 0.001 to 1.
      - name: trips
        data_type: double
        description: That share of fleet_trips.
      - name: cv
        data_type: double
        description: >-
          The CV of the mean of a trip × the fleet's trips, which makes no use of effort. NULL for
          what was never seen.
      - name: cv_of_ratio
        data_type: double
        description: The CV of rate × effort, for which coverage_needs plans.
      - name: chance_of_any
        data_type: double
        description: The chance that observers see any. NULL for what was never seen.
      - name: chance_of_any_in_fleet
        data_type: double
        description: The chance that the whole fleet has any in a year.
      - name: chance_if_in_fleet
        data_type: double
        description: The chance that observers see any, given that the fleet has some.
      - name: upper_95_if_none
        data_type: double
        description: >-
          The one-sided 95% limit of the year's discards if none is seen, in catch_unit. NULL for a
          weight that the fishery has never seen.
      - name: trips_if_none
        data_type: double
        description: The same limit for the number of trips that have any.
      - name: catch_unit
        data_type: varchar
        description: >-
          The unit of the catch: animals, or one of weight such as kg.
