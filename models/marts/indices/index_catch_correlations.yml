models:
  - name: index_catch_correlations
    description: One row per index and pair of the species under composition, in alphabetical order.
    data_tests:
      - unique_key: {arguments: {columns: [index_name, species, other_species]}}
    columns:
      - name: index_name
        data_type: varchar
        description: The index's name in bycatch.yml.
      - name: species
        data_type: varchar
        description: A catch column.
      - name: other_species
        data_type: varchar
        description: Another.
      - name: n
        data_type: bigint
        description: Rows of the index that have both.
      - name: correlation
        data_type: double
        description: Pearson's correlation of the two catches. NULL if either never varies.
      - name: vessels
        data_type: bigint
        description: Vessels behind these figures. NULL if the vessel of any row is unknown.
