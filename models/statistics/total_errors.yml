models:
  - name: total_errors
    description: One row per total of int_total_parts, with each source's variance and the bounds.
