models:
  - name: index_factor_levels
    description: One row per index, factor and level, before standardising, as in DW25's appendix.
    data_tests:
      - unique_key: {arguments: {columns: [index_name, factor, level]}}
    columns:
      - name: index_name
        data_type: varchar
        description: The index's name in bycatch.yml.
      - name: factor
        data_type: varchar
        description: year, a factor, or a part of a random term.
      - name: level
        data_type: varchar
        description: Its value. NULL stands for the rows that have none.
      - name: n
        data_type: bigint
        description: Rows (sets, stations or trips) that the index uses.
      - name: positives
        data_type: bigint
        description: Those with a catch.
      - name: frequency
        data_type: double
        description: positives ÷ n.
      - name: nominal
        data_type: double
        description: The plain mean of the rows' catch rates, in index_status.unit.
      - name: vessels
        data_type: bigint
        description: Vessels behind these figures. NULL if the vessel of any row is unknown.
