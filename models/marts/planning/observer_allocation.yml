models:
  - name: observer_allocation
    description: >-
      One row per fishery, region and stratum, with the fewest trips a year that give the fishery's
      total of every species and fate that has been seen a CV of target_cv or less.
    data_tests:
      - unique_key: {arguments: {columns: [fishery, region, stratum]}}
    columns:
      - name: fishery
        data_type: varchar
        description: The fishery.
      - name: region
        data_type: varchar
        description: The region; combined if the fishery's effort is not known by region.
      - name: stratum
        data_type: varchar
        description: The values of the columns in strata.by, as a JSON object. Empty without any.
      - name: trips
        data_type: double
        description: >-
          The trips to observe in a year: a whole number, or else all of fleet_trips. NULL where
          note says why.
      - name: fleet_trips
        data_type: double
        description: >-
          The fleet's trips in a mean year: those kept from the logbook, or else effort ÷ the mean
          effort of an observed trip. NULL if unknown.
      - name: trips_now
        data_type: double
        description: The commercial trips observed in a mean year.
      - name: coverage
        data_type: double
        description: trips ÷ fleet_trips.
      - name: limiting_species
        data_type: varchar
        description: >-
          The species that does most to set this stratum's trips. NULL if it has only the minimum.
      - name: limiting_fate
        data_type: varchar
        description: The fate of that species, dead or live.
      - name: note
        data_type: varchar
        description: >-
          Why the figure is missing or rests on other strata, and any doubt about the limiting
          species. NULL for an ordinary row.
      - name: vessels
        data_type: double
        description: >-
          The vessels, chosen at random, on which to place the trips. Unrounded, and NULL unless
          the sampling unit is the vessel. One vessel may serve several strata.
