models:
  - name: stg_files_out_of_order
    description: One row per two files of a feed whose names suggest that the later is the older.
