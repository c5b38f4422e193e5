models:
  - name: index_length_frequencies
    description: One row per index and length class with a measured animal, other than the young.
    data_tests:
      - unique_key: {arguments: {columns: [index_name, length_from]}}
    columns:
      - name: index_name
        data_type: varchar
        description: The index's name in bycatch.yml.
      - name: length_from
        data_type: double
        description: The least length of the class, in the feed's unit.
      - name: length_to
        data_type: double
        description: The length at which the next class starts.
      - name: animals
        data_type: bigint
        description: Animals measured, all years together.
      - name: vessels
        data_type: bigint
        description: Vessels behind these figures. NULL if the vessel of any row is unknown.
