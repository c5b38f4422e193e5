# The columns that several relations share.
anchors:
  - &species
    name: species
    data_type: varchar
    description: The species, or a species group named in the settings.
  - &region
    name: region
    data_type: varchar
    description: The region; combined is all regions together.
  - &year
    name: year
    data_type: integer
    description: The fishing year, which is the calendar year unless `year_starts` is set.
  - &file
    name: file
    data_type: varchar
    description: The file, relative to the workspace.
  - &version
    name: version
    data_type: varchar
    description: The name that it was frozen under, which is its folder in versions/.

models:
  - name: estimate_changes
    description: >-
      One row per discard estimate that the last refresh moved, added or removed. Empty after the
      first refresh; history.estimate_changes has those of every refresh.
    data_tests:
      - unique_key: {arguments: {columns: [fishery, species, fate, region, method, pooling, year]}}
    columns:
      - name: fishery
        data_type: varchar
        description: The fishery, such as bottom_longline.
      - *species
      - name: fate
        data_type: varchar
        description: Discarded dead, or live.
      - *region
      - name: method
        data_type: varchar
        description: delta_lognormal, mean_ratio or ratio.
      - name: pooling
        data_type: varchar
        description: >-
          Which sets are behind the rate: pooled (all years), annual (that year) or filled.
      - *year
      - name: previous_discards
        data_type: double
        description: The estimate before the last refresh. NULL if there was none.
      - name: current_discards
        data_type: double
        description: The estimate now. NULL if there is none.
      - name: change
        data_type: double
        description: Current less previous, in the catch's unit.
      - name: relative_change
        data_type: double
        description: The change as a share of the previous estimate. NULL if that was 0 or unknown.

  - name: feed_files
    description: One row per file behind this warehouse. Rows read = used + superseded + rejected.
    data_tests:
      - unique_key: {arguments: {columns: [file]}}
    columns:
      - name: feed
        data_type: varchar
        description: The feed or lookup, or sources/ and the name of a source.
      - *file
      - name: sha256
        data_type: varchar
        description: The SHA-256 hash of the file, or of a database's rows in any order.
      - name: rows_read
        data_type: bigint
        description: Rows below the header, less blank ones, or the rows of a query's result.
      - name: rows_used
        data_type: bigint
        description: Rows that reached the models. A rule may still exclude their trip or set.
      - name: rows_superseded
        data_type: bigint
        description: Rows that a later file replaced, or that repeat another exactly.
      - name: rows_rejected
        data_type: bigint
        description: Rows in rejected_rows.

  - name: refreshes
    description: One row per published refresh, since the warehouse was first built.
    data_tests:
      - unique_key: {arguments: {columns: [refresh_id]}}
    columns:
      - name: refresh_id
        data_type: integer
        description: 1 for the first refresh, and counting up.
      - name: refreshed_at
        data_type: timestamp
        description: When it began to build, in UTC.
      - name: version
        data_type: varchar
        description: The version of bycatch.
      - name: format_version
        data_type: integer
        description: The version of the layout in which it stored its history.
      - name: settings
        data_type: varchar
        description: The settings, defaults included, as JSON.
      - name: files
        data_type: varchar
        description: >-
          Each file's feed, name, SHA-256 hash and row count, as a JSON list. Those of dbt/ have the
          feed dbt, and no count.
      - name: accepted
        data_type: boolean
        description: Whether its feeds had shrunk enough to hold it, and --accept published it.
      - name: held
        data_type: varchar
        description: What had shrunk, as a JSON list. NULL unless it was accepted.

  - name: rejected_rows
    description: One row per feed row that was rejected.
    data_tests:
      - unique_key: {arguments: {columns: [feed, file, line, query_row]}}
    columns:
      - name: feed
        data_type: varchar
        description: The feed or lookup.
      - *file
      - name: line
        data_type: bigint
        description: >-
          The line on which the row starts; in Excel its row; in Parquet and SAS its position, with
          the header as 1.
      - name: reason
        data_type: varchar
        description: Why it was rejected.
      - name: row_text
        data_type: varchar
        description: The row as written.
      - name: query_row
        data_type: bigint
        description: Where the feed is a query, the row of its result. One line can give several.

  - name: scenario_changes
    description: >-
      One row per scenario total that the last refresh moved, added or removed. Empty after the
      first refresh; history.scenario_changes has those of every refresh.
    data_tests:
      - unique_key: {arguments: {columns: [scenario, species, region, year]}}
    columns:
      - name: scenario
        data_type: varchar
        description: low, base or high.
      - *species
      - *region
      - *year
      - name: previous_dead_discards
        data_type: double
        description: Dead discards before the last refresh. NULL if there was no figure.
      - name: current_dead_discards
        data_type: double
        description: Dead discards now. NULL if there is no figure.
      - name: previous_live_discards
        data_type: double
        description: Live discards before the last refresh. NULL if there was no figure.
      - name: current_live_discards
        data_type: double
        description: Live discards now. NULL if there is no figure.
      - name: previous_total_dead
        data_type: double
        description: The total before the last refresh. NULL if there was no figure.
      - name: current_total_dead
        data_type: double
        description: The total now. NULL if there is no figure.
      - name: change
        data_type: double
        description: The current total less the previous one.
      - name: relative_change
        data_type: double
        description: The change as a share of the previous total. NULL if that was 0 or unknown.

  - name: version_changes
    description: >-
      One row per frozen version and row of total_mortality, then or now, whether or not it moved.
      The four from_ columns add up to change, and are NULL where it is.
    data_tests:
      - unique_key: {arguments: {columns: [version, species, region, fishery, year]}}
    columns:
      - *version
      - *species
      - *region
      - name: fishery
        data_type: varchar
        description: The fishery, such as bottom_longline; all is their sum.
      - name: year
        data_type: integer
        description: The year of the catch.
      - name: frozen
        data_type: double
        description: Total dead in the version. NULL if it was unknown, or there was no such row.
      - name: now
        data_type: double
        description: Total dead now. NULL if it is unknown, or there is no such row.
      - name: change
        data_type: double
        description: >-
          Now less frozen, with a row that one side lacks as 0. NULL if either is unknown, or the
          unit of the catch has changed.
      - name: from_effort
        data_type: double
        description: The part of the change that is due to the fleet's effort.
      - name: from_rate
        data_type: double
        description: The part that is due to discards per unit of effort, dead and live.
      - name: from_mortality
        data_type: double
        description: The part that is due to the share of live discards that die.
      - name: from_other
        data_type: double
        description: >-
          The part that is due to years, regions, species or fisheries that came or went, reported
          discards, research counts, back-calculation, or a new unit of effort.
      - name: catch_unit
        data_type: varchar
        description: The unit of the figures, which is animals or one of weight such as kg.
      - name: frozen_catch_unit
        data_type: varchar
        description: The unit of frozen. NULL if the version had no such row.

  - name: versions
    description: One row per frozen version that the workspace had at the last refresh.
    data_tests:
      - unique_key: {arguments: {columns: [version]}}
    columns:
      - *version
      - name: frozen_at
        data_type: timestamp
        description: When it was frozen, in UTC.
      - name: refresh_id
        data_type: integer
        description: The refresh that it keeps, as its own warehouse numbers them.
      - name: refreshed_at
        data_type: timestamp
        description: When that refresh began to build, in UTC.
      - name: release
        data_type: varchar
        description: The version of bycatch that made its figures.
      - name: frozen_by
        data_type: varchar
        description: The version of bycatch that froze it.
      - name: fault
        data_type: varchar
        description: Why it cannot be used, and so has no rows in version_changes. NULL if whole.
  - name: data_quality
    description: One row per check of the feeds and the estimates.
    data_tests:
      - unique_key: {arguments: {columns: [check_name]}}
    columns:
      - name: check_name
        data_type: varchar
        description: What was checked.
      - name: result
        data_type: varchar
        description: pass, note or warning. A refresh with an error is never published.
      - name: rows_affected
        data_type: bigint
        description: The rows, sets, years or files that the check found.
      - name: detail
        data_type: varchar
        description: The largest findings; data_quality_findings has them all. NULL for a pass.
      - name: what_to_do
        data_type: varchar
        description: How to deal with them. NULL for a pass.
  - name: data_quality_findings
    description: One row per finding of a check in data_quality.
    data_tests:
      - unique_key: {arguments: {columns: [check_name, detail]}}
    columns:
      - name: check_name
        data_type: varchar
        description: What was checked.
      - name: detail
        data_type: varchar
        description: The code, file, years or species that was found.
      - name: rows_affected
        data_type: bigint
        description: The rows, sets, years or files that it covers.
      - name: is_minor
        data_type: boolean
        description: Whether it is too small to matter. A check with only such findings is a note.
