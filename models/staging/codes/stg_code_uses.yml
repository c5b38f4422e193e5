models:
  - name: stg_code_uses
    description: One row per feed and code as it is written there, with its rows.
