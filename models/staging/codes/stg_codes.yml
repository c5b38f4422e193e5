models:
  - name: stg_codes
    description: >-
      One row per code as some feed or setting writes it, with the name that it stands for. The
      large feeds join to this, so each spelling is worked out once.
    data_tests:
      - unique_key:
          name: stg_codes_has_a_unique_key
          arguments:
            columns: [kind, code]
