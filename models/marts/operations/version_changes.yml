models:
  - name: version_changes
    description: >-
      One row per frozen version and row of total_mortality, then or now, whether or not it moved.
      The four from_ columns add up to change, and are NULL where it is.
    data_tests:
      - unique_key: {arguments: {columns: [version, species, region, fishery, year]}}
    columns:
      - name: version
        data_type: varchar
        description: The name that it was frozen under, which is its folder in versions/.
      - name: species
        data_type: varchar
        description: The species, or a species group named in the settings.
      - name: region
        data_type: varchar
        description: The region; combined is all regions together.
      - name: fishery
        data_type: varchar
        description: The fishery, such as bottom_longline; all is their sum.
      - name: year
        data_type: integer
        description: The year of the catch.
      - name: frozen
        data_type: double
        description: Total dead in the version. NULL if it was unknown, or there was no such row.
      - name: now
        data_type: double
        description: Total dead now. NULL if it is unknown, or there is no such row.
      - name: change
        data_type: double
        description: >-
          Now less frozen, with a row that one side lacks as 0. NULL if either is unknown, or the
          unit of the catch has changed.
      - name: from_effort
        data_type: double
        description: The part of the change that is due to the fleet's effort.
      - name: from_rate
        data_type: double
        description: The part that is due to discards per unit of effort, dead and live.
      - name: from_mortality
        data_type: double
        description: The part that is due to the share of live discards that die.
      - name: from_other
        data_type: double
        description: >-
          The part that is due to years, regions, species or fisheries that came or went, reported
          discards, research counts, back-calculation, or a new unit of effort.
      - name: catch_unit
        data_type: varchar
        description: The unit of the figures, which is animals or one of weight such as kg.
      - name: frozen_catch_unit
        data_type: varchar
        description: The unit of frozen. NULL if the version had no such row.
