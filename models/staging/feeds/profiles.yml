models:
  - name: stg_logbook_profile
    description: One row per file, year and combination of codes in the logbook, with its rows.
  - name: stg_catch_profile
    description: One row per file and combination of codes in the catch, with its rows.
