models:
  - name: stg_feed_files
    description: One row per file that was read.
    data_tests:
      - unique_key:
          name: stg_feed_files_has_a_unique_key
          arguments:
            columns: [file]
