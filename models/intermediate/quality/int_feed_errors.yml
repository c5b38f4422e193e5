models:
  - name: int_feed_errors
    description: One row per fault that stops a refresh.
