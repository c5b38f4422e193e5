models:
  - name: int_given_effort
    description: One row per figure of annual_effort.
