models:
  - name: stg_workspace
    description: One row with the workspace's folder, all its settings as JSON, and the first year.
