models:
  - name: model_residuals
    description: >-
      One row per fishery, species, fate and set of the chosen model. Each is one vessel's record.
    data_tests:
      - unique_key: {arguments: {columns: [fishery, species, fate, trip_id, set_number]}}
    columns:
      - name: fishery
        data_type: varchar
        description: The fishery.
      - name: species
        data_type: varchar
        description: A species or group.
      - name: fate
        data_type: varchar
        description: dead or live.
      - name: family
        data_type: varchar
        description: The chosen family.
      - name: trip_id
        data_type: varchar
        description: The observed trip.
      - name: set_number
        data_type: varchar
        description: The set within it.
      - name: region
        data_type: varchar
        description: The set's region.
      - name: year
        data_type: integer
        description: Calendar year.
      - name: observed
        data_type: double
        description: Its discards.
      - name: fitted
        data_type: double
        description: What the model expects of it. NULL if its cell has no rate.
      - name: quantile_residual
        data_type: double
        description: >-
          Standard normal if the model is right. Whole catches and zeros take a seeded random draw.
