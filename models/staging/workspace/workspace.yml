models:
  - name: stg_faults
    description: One row per row, of any feed or lookup, that the loader could not read.
  - name: stg_feed_files
    description: One row per file that was read.
    data_tests:
      - unique_key: {arguments: {columns: [file]}}
  - name: stg_file_hashes
    description: One row per file, with its hash too.
  - name: stg_file_sizes
    description: One row per file, with its rows, which stg_feed_files leaves out.
  - name: stg_files_out_of_order
    description: One row per two files of a feed whose names suggest that the later is the older.
  - name: stg_notes
    description: One row per thing that the loader assumed or left aside.
  - name: stg_origins
    description: >
      One row per row of a feed that is a query, with the source's file and line if the query
      selects them. Its own `line` is its place in the query's result.
  - name: stg_previous_estimates
    description: One row per discard estimate before this refresh.
  - name: stg_previous_totals
    description: One row per scenario total before this refresh.
  - name: stg_refreshes
    description: One row per refresh, including the one that is running.
  - name: stg_settings
    description: One row, with the workspace's settings.
  - name: stg_versions
    description: One row per frozen version.
  - name: stg_version_deaths
    description: One row per whole version, species, region, fishery, basis and year.
  - name: stg_version_strata
    description: One row per whole version, species and cell of a stratified estimate.
