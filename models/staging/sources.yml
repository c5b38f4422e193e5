sources:
  - name: raw
    description: >
      What the loader read. Each feed and lookup has its own typed columns, plus `file_number`,
      `line` and `fault`, which is NULL unless the row could not be read. Rows that a later file
      replaced are already left out. `<feed>_resent` has those rows and the rows that replace them,
      with the `last_file_number` of their key.
    tables:
      - name: logbook
      - name: observer_sets
      - name: observer_catch
      - name: observer_lengths
      - name: annual_effort
      - name: post_release_mortality
      - name: reported_discards
      - name: logbook_resent
      - name: observer_sets_resent
      - name: observer_catch_resent
      - name: observer_lengths_resent
      - name: annual_effort_resent
      - name: post_release_mortality_resent
      - name: reported_discards_resent
      - name: files_out_of_order
        description: One row per two files of a feed whose names suggest that the later is older.
      - name: lookup_areas
      - name: lookup_gears
      - name: lookup_dispositions
      - name: lookup_sexes
      - name: lookup_species
      - name: lookup_species_aliases
      - name: lookup_species_groups
      - name: settings
        description: One row, with the validated settings as JSON.
      - name: feed_files
        description: One row per file that was read.
      - name: faults
        description: One row per row of a lookup or an index's feed that could not be read.
      - name: origins
        description: One row per row of a feed that is a query, with its place in a source.
      - name: notes
        description: One row per thing that the loader assumed or left aside.
      - name: indices
        description: One row per index, with its settings and whatever keeps it from being read.
      - name: index_rows
        description: One row per index and readable row of its feed, or of its observer feed.
      - name: index_animals
        description: One row per index and readable row of its feed of measured animals.
      - name: versions
        description: One row per folder of versions/, with its `fault` if it cannot be used.
      - name: version_deaths
        description: One row per whole version and row of its figures/deaths.csv.
      - name: version_strata
        description: One row per whole version and row of its figures/strata.csv.

  - name: history
    description: What is kept from one refresh to the next.
    tables:
      - name: refreshes
        description: One row per refresh, including the one that is running.
      - name: previous_estimates
        description: One row per row of `discard_estimates` before this refresh.
      - name: previous_totals
        description: One row per scenario, species, region and year before this refresh.
