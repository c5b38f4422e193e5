models:
  - name: stg_settings
    description: One row with the settings that apply to every fishery.
    data_tests:
      - unique_key:
          name: stg_settings_has_a_unique_key
          arguments:
            columns: [method]
