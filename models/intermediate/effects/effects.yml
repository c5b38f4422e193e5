models:
  - name: int_metrics
    description: One row per metric on which observed trips are compared with the rest.
  - name: int_trip_metrics
    description: >-
      One row per logbook trip, with the metrics that its rows give. The map `others` has the
      columns that the settings name.
  - name: int_link_years
    description: >-
      One row per fishery and year with observed commercial trips: how many link to the logbook,
      and how many seem to be absent from it.
  - name: int_comparison_rule
    description: >-
      One row, which says whether trips are compared within regions and strata. It is a gate, so
      that most changes of method or pooling rank no trip again.
  - name: int_compared_trips
    description: >-
      One row per kept trip of an observed fishery, but for research trips, with its cell, its
      metrics and whether it was observed.
  - name: int_vessel_ranks
    description: >-
      One row per cell, metric and vessel, with the sums of its kept trips' values and scores. A
      score is twice the distance of a rank from the middle of its cell.
  - name: int_rank_blocks
    description: >-
      One row per metric and block. A block is a cell for the test `fleet`, and one vessel's trips
      in a cell for `within`.
  - name: int_rank_tests
    description: One row per test, fishery, year (NULL for all years) and metric, with its z.
  - name: int_link_findings
    description: One row per finding in the links from observed trips to the logbook.
    columns:
      - {name: check_name, data_type: varchar}
      - {name: rows_affected, data_type: hugeint}
      - {name: detail, data_type: varchar}
      - {name: is_minor, data_type: boolean}
  - name: int_effect_findings
    description: One row per finding in the tests of observed trips against the rest.
    columns:
      - {name: check_name, data_type: varchar}
      - {name: rows_affected, data_type: bigint}
      - {name: detail, data_type: varchar}
      - {name: is_minor, data_type: boolean}
