name: bycatch
profile: bycatch
require-dbt-version: [">=1.11.0", "<1.12.0"]

test-paths: [tests/data]

flags:
  send_anonymous_usage_stats: false

seeds:
  bycatch:
    +schema: seeds

models:
  bycatch:
    +materialized: table
    staging:
      +schema: staging
    intermediate:
      +schema: intermediate
    statistics:
      +schema: statistics
    marts:
      +contract: {enforced: true}
      +persist_docs: {relation: true, columns: true}
