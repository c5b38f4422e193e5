models:
  - name: stg_settings
    description: One row, with the workspace's settings.
