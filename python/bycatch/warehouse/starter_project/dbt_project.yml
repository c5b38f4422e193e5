# Your own dbt project. Each `bycatch refresh` builds it in the schema `own`, and publishes only if
# it passes. It is code that runs with the refresh's rights, so guard who may edit it.
name: own
profile: bycatch

flags:
  send_anonymous_usage_stats: false

models:
  +materialized: table

seeds:
  +full_refresh: true  # so that a seed may gain a column
