models:
  - name: estimate_changes
    description: >-
      One row per discard estimate that the last refresh moved, added or removed. Empty after the
      first refresh; history.estimate_changes has those of every refresh.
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
        description: delta_lognormal, mean_ratio or ratio.
      - name: pooling
        data_type: varchar
        description: >-
          Which sets are behind the rate: pooled (all years), annual (that year) or filled.
      - name: year
        data_type: integer
        description: Calendar year.
      - name: previous_discards
        data_type: double
        description: The estimate before the last refresh. NULL if there was none.
      - name: current_discards
        data_type: double
        description: The estimate now. NULL if there is none.
      - name: change
        data_type: double
        description: Current less previous, in the catch's unit.
      - name: relative_change
        data_type: double
        description: The change as a share of the previous estimate. NULL if that was 0 or unknown.
