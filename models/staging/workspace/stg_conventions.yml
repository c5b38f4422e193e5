models:
  - name: stg_conventions
    description: One row, with the settings that say what a feed's rows mean.
