models:
  - name: index_lengths
    description: One row per year of each index that has measured animals, as in DW25's Table 5.
    data_tests:
      - unique_key: {arguments: {columns: [index_name, year]}}
    columns:
      - name: index_name
        data_type: varchar
        description: The index's name in bycatch.yml.
      - name: year
        data_type: integer
        description: Calendar year.
      - name: n
        data_type: bigint
        description: Rows (sets, stations or trips) that the index uses.
      - name: catch
        data_type: double
        description: Their catch, in the feed's numbers or weight, less any young.
      - name: young
        data_type: bigint
        description: Animals under min_length, which are in no other figure.
      - name: measured
        data_type: bigint
        description: Other animals with a length.
      - name: min_length
        data_type: double
        description: The shortest, in the feed's unit. NULL if none was measured.
      - name: max_length
        data_type: double
        description: The longest.
      - name: mean_length
        data_type: double
        description: Their mean length.
      - name: sd_length
        data_type: double
        description: Its standard deviation. NULL for fewer than two animals.
      - name: vessels
        data_type: bigint
        description: >-
          Vessels behind the lengths or, with none measured, the year. NULL if any is unknown.
