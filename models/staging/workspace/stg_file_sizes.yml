models:
  - name: stg_file_sizes
    description: One row per file, with its hash and rows, which stg_feed_files leaves out.
