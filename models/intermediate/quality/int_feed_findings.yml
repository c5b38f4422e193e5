models:
  - name: int_feed_findings
    description: One row per finding that needs only the feeds.
