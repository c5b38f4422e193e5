models:
  - name: index_squares
    description: >-
      One row per index and one-degree square, all years together. Rows with no position are left
      out.
    data_tests:
      - unique_key: {arguments: {columns: [index_name, latitude, longitude]}}
    columns:
      - name: index_name
        data_type: varchar
        description: The index's name in bycatch.yml.
      - name: latitude
        data_type: integer
        description: The square runs from this latitude to this + 1.
      - name: longitude
        data_type: integer
        description: The square runs from this longitude to this + 1, signed as in the feed.
      - name: n
        data_type: bigint
        description: Rows (sets, stations or trips) that the index uses.
      - name: catch
        data_type: double
        description: Their catch, in the feed's numbers or weight, less any young.
      - name: effort
        data_type: double
        description: Their effort, in the feed's unit.
      - name: nominal
        data_type: double
        description: The plain mean of the rows' catch rates, in index_status.unit.
      - name: vessels
        data_type: bigint
        description: Vessels behind these figures. NULL if the vessel of any row is unknown.
