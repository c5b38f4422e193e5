models:
  - name: scenario_changes
    description: >-
      One row per scenario total that the last refresh moved, added or removed. Empty after the
      first refresh; history.scenario_changes has those of every refresh.
    data_tests:
      - unique_key: {arguments: {columns: [scenario, species, region, year]}}
    columns:
      - name: scenario
        data_type: varchar
        description: low, base or high.
      - name: species
        data_type: varchar
        description: The species, or a species group named in the settings.
      - name: region
        data_type: varchar
        description: The region; combined is all regions together.
      - name: year
        data_type: integer
        description: Calendar year.
      - name: previous_dead_discards
        data_type: double
        description: Dead discards before the last refresh. NULL if there was no figure.
      - name: current_dead_discards
        data_type: double
        description: Dead discards now. NULL if there is no figure.
      - name: previous_live_discards
        data_type: double
        description: Live discards before the last refresh. NULL if there was no figure.
      - name: current_live_discards
        data_type: double
        description: Live discards now. NULL if there is no figure.
      - name: previous_total_dead
        data_type: double
        description: The total before the last refresh. NULL if there was no figure.
      - name: current_total_dead
        data_type: double
        description: The total now. NULL if there is no figure.
      - name: change
        data_type: double
        description: The current total less the previous one.
      - name: relative_change
        data_type: double
        description: The change as a share of the previous total. NULL if that was 0 or unknown.
