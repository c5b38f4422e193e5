models:
  - name: discard_lengths
    description: >-
      One row per fishery, species, region, year, sex and length class that has any discards, dead
      and live together. A class without a row has none. A year without lengths has no rows.
    data_tests:
      - unique_key: {arguments: {columns: [fishery, species, region, year, sex, length]}}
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
      - name: sex
        data_type: varchar
        description: female, male or unknown.
      - name: length
        data_type: double
        description: >-
          The lower edge of the bin. The first and last bins take all lengths beyond them.
      - name: animals
        data_type: double
        description: The fleet's discards in this class, in numbers whatever the catch_unit.
      - name: standard_error
        data_type: double
        description: Of animals, by leaving out one sampling unit at a time.
      - name: share
        data_type: double
        description: Of the year's animals of all sexes and lengths.
