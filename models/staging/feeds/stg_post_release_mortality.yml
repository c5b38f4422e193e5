models:
  - name: stg_post_release_mortality
    description: >-
      One row per row of post_release_mortality. A missing low or high rate is the rate itself.
    data_tests:
      - unique_key:
          name: stg_post_release_mortality_has_a_unique_key
          arguments:
            columns: [file_number, line]
