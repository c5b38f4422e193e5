models:
  - name: research_discards
    description: >-
      One row per fishery, species, fate, region and year with research sets. A census: counted,
      never expanded.
    data_tests:
      - unique_key: {arguments: {columns: [fishery, species, fate, region, year]}}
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
      - name: year
        data_type: integer
        description: Calendar year.
      - name: observed_sets
        data_type: bigint
        description: Research sets.
      - name: discards
        data_type: double
        description: >-
          What was discarded in those sets, in catch_unit. It is published as BIGINT where that is
          animals.
      - name: catch_unit
        data_type: varchar
        description: >-
          The unit of the catch: animals, or one of weight such as kg.
