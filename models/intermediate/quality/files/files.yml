models:
  - name: int_file_findings
    description: One row per finding about files and their rows.
  - name: int_resent_findings
    description: One row per finding about trips that a later file replaces.
  - name: int_lookup_findings
    description: One row per finding about lookups.
  - name: int_code_findings
    description: One row per finding about codes.
  - name: int_year_findings
    description: One row per finding about years far from all others.
  - name: int_missing_column_findings
    description: One row per finding about columns and values that are needed.
  - name: int_fishing_year_findings
    description: One row per file whose years are not those of its dates.
