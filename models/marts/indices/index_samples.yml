models:
  - name: index_samples
    description: >-
      One row per index, year, source and month: stations and catch, as in DW25's Tables 1 to 4.
    data_tests:
      - unique_key: {arguments: {columns: [index_name, year, source, month]}}
    columns:
      - name: index_name
        data_type: varchar
        description: The index's name in bycatch.yml.
      - name: year
        data_type: integer
        description: Calendar year.
      - name: source
        data_type: varchar
        description: The survey. Without a column for it, the name of the file.
      - name: month
        data_type: integer
        description: 1 to 12. NULL if unknown.
      - name: n
        data_type: bigint
        description: Rows (sets, stations or trips) that the index uses.
      - name: positives
        data_type: bigint
        description: Those with a catch.
      - name: catch
        data_type: double
        description: Their catch, in the feed's numbers or weight, less any young.
      - name: effort
        data_type: double
        description: Their effort, in the feed's unit.
      - name: vessels
        data_type: bigint
        description: Vessels behind these figures. NULL if the vessel of any row is unknown.
