models:
  - name: int_target_pounds
    description: One row per trip and fishery whose `target` it landed, with any gear.
