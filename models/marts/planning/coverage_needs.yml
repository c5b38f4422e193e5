models:
  - name: coverage_needs
    description: >-
      One row per fishery, species, fate and region, with the trips to observe in a year
      for that year's ratio estimate to have the target CV. It rests on the latest plan_years
      observed years.
    data_tests:
      - unique_key: {arguments: {columns: [fishery, species, fate, region]}}
    columns:
      - name: fishery
        data_type: varchar
        description: The fishery.
      - name: species
        data_type: varchar
        description: The species, or a species group named in the settings.
      - name: fate
        data_type: varchar
        description: Discarded dead or live.
      - name: region
        data_type: varchar
        description: The region; combined is all regions together, sampled as one.
      - name: fleet_trips
        data_type: double
        description: >-
          The fleet's trips in a mean year: those kept from the logbook, or else effort ÷ the mean
          effort of an observed trip. NULL if unknown.
      - name: trips_now
        data_type: double
        description: The commercial trips observed in a mean year.
      - name: cv_now
        data_type: double
        description: >-
          The CV to expect of one year's estimate from trips_now. NULL where note says why.
      - name: trips_needed
        data_type: double
        description: >-
          The trips a year that give target_cv, unrounded and at least 2, or all of them if it is out
          of reach. NULL where note says why.
      - name: coverage_needed
        data_type: double
        description: trips_needed ÷ fleet_trips.
      - name: coverage_now
        data_type: double
        description: trips_now ÷ fleet_trips.
      - name: target_cv
        data_type: double
        description: The setting of that name.
      - name: cv_allocated
        data_type: double
        description: >-
          The CV to expect of the stratified estimate under observer_allocation. Only for combined.
      - name: could_go_unseen
        data_type: double
        description: >-
          For what was never seen in these years, the one-sided 95% limit of a mean year's discards,
          in catch_unit. Otherwise NULL.
      - name: first_year
        data_type: integer
        description: The first of the fishery's years on which the plan rests.
      - name: last_year
        data_type: integer
        description: The last of them.
      - name: observed_trips
        data_type: bigint
        description: The commercial trips observed in all those years.
      - name: trips_with_catch
        data_type: bigint
        description: Those of them that had this discard.
      - name: rate
        data_type: double
        description: Their discards ÷ their effort, in catch_unit per rate_per of effort_unit.
      - name: rate_se
        data_type: double
        description: The standard error of one year's rate from trips_now.
      - name: discards
        data_type: double
        description: The rate × a mean year's effort, in catch_unit.
      - name: standard_error
        data_type: double
        description: The standard error of one year's discards from trips_now.
      - name: catch_per_trip
        data_type: double
        description: The mean discards of an observed trip, raised to all its sets, in catch_unit.
      - name: dispersion
        data_type: double
        description: >-
          The variance ÷ the mean of a trip's discards. At least 1 for counts, and in catch_unit for
          weights.
      - name: residual_dispersion
        data_type: double
        description: The same, with the variance taken about the rate × the trip's effort.
      - name: catch_per_encounter
        data_type: double
        description: >-
          How much comes together, in catch_unit: (d − 1) ÷ ln d for counts of dispersion d, and for
          weights the mean of the trips that had any. Where none was seen it is the whole fishery's,
          else 1 animal, else NULL. Raising and the design effect make it larger.
      - name: note
        data_type: varchar
        description: Why a figure is missing or rough. NULL for an ordinary row.
      - name: rate_per
        data_type: integer
        description: The units of effort that a rate is given per.
      - name: effort_unit
        data_type: varchar
        description: The fishery's unit of effort.
      - name: catch_unit
        data_type: varchar
        description: >-
          The unit of the catch: animals, or one of weight such as kg.
      - name: sampling_unit
        data_type: varchar
        description: >-
          What the plan takes observers to be placed by: trip or vessel.
      - name: fleet_vessels
        data_type: double
        description: The logbook's vessels in a mean year. NULL if unknown.
      - name: vessels_now
        data_type: double
        description: >-
          The vessels observed in a mean year. A trip that names none counts as one, and it is NULL
          if no trip names any.
      - name: vessels_needed
        data_type: double
        description: >-
          The vessels a year, chosen at random, on which to place trips_needed. Unrounded, and
          NULL unless sampling_unit is vessel.
      - name: design_effect
        data_type: double
        description: >-
          How many times the variance of random trips the plan allows for. 1 unless sampling_unit
          is vessel.
      - name: design_effect_of_mean
        data_type: double
        description: The same for the mean of a trip, which makes no use of effort.
      - name: watched_share
        data_type: double
        description: The share of the observed trips' effort that was watched.
      - name: least_cv
        data_type: double
        description: >-
          The CV with every trip observed, and watched as now. 0 if trips are watched whole.
      - name: effective_trips
        data_type: double
        description: >-
          As many observed trips as the variance really rests on. NULL if they do not differ.
