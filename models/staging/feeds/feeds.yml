models:
  - name: stg_logbook_profile
    description: One row per file, year and combination of codes in the logbook, with its rows.
  - name: stg_catch_profile
    description: One row per file and combination of codes in the catch, with its rows.
  - name: stg_annual_effort
    description: One row per row of annual_effort.
    data_tests:
      - unique_key: {arguments: {columns: [file_number, line]}}
  - name: stg_logbook
    description: One row per logbook row, with its codes resolved.
  - name: stg_observer_catch
    description: >-
      One row per row of observer_catch, with its fate: dead, live, or NULL if not a discard.
  - name: stg_observer_lengths
    description: One row per row of observer_lengths, with its codes resolved.
  - name: stg_observer_sets
    description: >-
      One row per row of observer_sets. Those with no `fault` and not `is_copy` are the sets.
    data_tests:
      - unique_key: {arguments: {columns: [file_number, line]}}
  - name: stg_post_release_mortality
    description: >-
      One row per row of post_release_mortality. A missing low or high rate is the rate itself.
    data_tests:
      - unique_key: {arguments: {columns: [file_number, line]}}
  - name: stg_reported_discards
    description: One row per row of reported_discards.
    data_tests:
      - unique_key: {arguments: {columns: [file_number, line]}}
  - name: stg_resent_rows
    description: >-
      One row per file and item of each trip, or other key, that is in several files of its feed.
  - name: stg_set_spellings
    description: One row per set whose number the catch feed writes with other leading zeros.
  - name: stg_strata_faults
    description: One row per reason that the columns under `by` cannot make strata.
