models:
  - name: stratum_estimates
    description: >-
      One row per cell, species, fate and method, with the pool that its rate came from. Empty
      unless strata are set.
    data_tests:
      - unique_key: {arguments: {columns: [fishery, species, fate, region, year, stratum, method]}}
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
        description: The region. It is combined only where annual_effort gives no other.
      - name: year
        data_type: integer
        description: Calendar year.
      - name: stratum
        data_type: varchar
        description: >-
          The cell's values of the `by` columns, as a JSON object of texts. An empty value is null.
      - name: method
        data_type: varchar
        description: delta_lognormal, mean_ratio or ratio.
      - name: effort
        data_type: double
        description: The fleet's effort in the cell, net of research, in effort_unit.
      - name: rung
        data_type: integer
        description: >-
          The rung of the ladder that gave the rate; 0 is the cell's own sets. NULL if no rung
          ignores an empty value.
      - name: n
        data_type: bigint
        description: The pool's observed sets.
      - name: m
        data_type: bigint
        description: Of those, the sets with at least one such discard.
      - name: trips
        data_type: bigint
        description: The trips that the n sets belong to.
      - name: rate
        data_type: double
        description: The pool's catch per rate_per of effort.
      - name: discards
        data_type: double
        description: >-
          Rate × effort, in catch_unit, or the observed catch plus rate × unobserved effort. NULL if
          the cell has effort and no rate.
      - name: pool
        data_type: varchar
        description: The pool in words. Columns that it does not name are ignored.
      - name: is_thin
        data_type: boolean
        description: Whether even the last rung has fewer than min_trips trips.
      - name: observed
        data_type: double
        description: What observers recorded in the cell itself, raised to their trips.
      - name: note
        data_type: varchar
        description: Why discards is NULL.
      - name: largest_set_share
        data_type: double
        description: The most that one set makes up of the pool's rate.
      - name: rate_per
        data_type: integer
        description: How much effort the rate is for, such as 1,000 hooks.
      - name: effort_unit
        data_type: varchar
        description: What the effort counts, such as hooks or sets.
      - name: catch_unit
        data_type: varchar
        description: >-
          The unit of the catch: animals, or one of weight such as kg.
