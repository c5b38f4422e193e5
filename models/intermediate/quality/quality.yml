models:
  - name: int_feed_errors
    description: One row per fault that stops a refresh.
  - name: int_feed_findings
    description: One row per finding that needs only the feeds.
  - name: int_file_counts
    description: One row per file, with what became of its rows.
    data_tests:
      - unique_key: {arguments: {columns: [file_number]}}
  - name: int_unused_figures
    description: >-
      One row per rejected or repeated row of annual_effort, post_release_mortality and
      reported_discards. A new figure leaves it as it was, and so the checks too.
  - name: int_fishery_gears
    description: One row per gear of the logbook that is estimated, with its fishery's rules.
  - name: int_rejections
    description: One row per rejected row of any feed or lookup.
    data_tests:
      - unique_key: {arguments: {columns: [file_number, line]}}
  - name: int_replaced_items
    description: One row per item of a trip that a later file replaces, with what became of it.
  - name: int_used_catch
    description: One row per programme, reason for leaving a set out, species and fate.
