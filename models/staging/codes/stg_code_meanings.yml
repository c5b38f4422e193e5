models:
  - name: stg_code_meanings
    description: >-
      One row per meaning that a seed or lookup gives to a code. `is_in_force` marks the one that
      applies.
    data_tests:
      - unique_key:
          name: stg_code_meanings_has_a_unique_key
          arguments:
            columns: [kind, code_key]
          config: {where: is_in_force}
