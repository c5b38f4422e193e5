models:
  - name: index_species_composition
    description: One row per index, kind of report, year and species under composition.
    data_tests:
      - unique_key: {arguments: {columns: [index_name, reported_by, year, species]}}
    columns:
      - name: index_name
        data_type: varchar
        description: The index's name in bycatch.yml.
      - name: reported_by
        data_type: varchar
        description: logbook for the index's own rows, or observer for those of observer_feed.
      - name: year
        data_type: integer
        description: Calendar year.
      - name: species
        data_type: varchar
        description: A catch column.
      - name: n
        data_type: bigint
        description: Rows that have a value for every species.
      - name: catch
        data_type: double
        description: The species' catch in those rows.
      - name: share
        data_type: double
        description: That ÷ the catch of all the species. NULL if there was none.
      - name: vessels
        data_type: bigint
        description: Vessels behind these figures. NULL if the vessel of any row is unknown.
