# The columns that several relations share.
anchors:
  - &fishery
    name: fishery
    data_type: varchar
    description: The fishery, such as bottom_longline.
  - &species
    name: species
    data_type: varchar
    description: The species, or a species group named in the settings.
  - &fate
    name: fate
    data_type: varchar
    description: Discarded dead, or live.
  - &region
    name: region
    data_type: varchar
    description: The region; combined is all regions together, sampled as one.
  - &catch_unit
    name: catch_unit
    data_type: varchar
    description: >-
      The unit of the catch: animals, or one of weight such as kg.
  - &fleet_trips
    name: fleet_trips
    data_type: double
    description: >-
      The fleet's trips in a mean year: those kept from the logbook, or else effort ÷ the mean
      effort of an observed trip. NULL if unknown.
  - &trips_now
    name: trips_now
    data_type: double
    description: The commercial trips observed in a mean year.

models:
  - name: coverage_curves
    description: >-
      One row per row of coverage_needs and level of coverage, with what one year's random sample of
      that size would give. Levels of less than one trip are left out.
    data_tests:
      - unique_key: {arguments: {columns: [fishery, species, fate, region, coverage]}}
    columns:
      - *fishery
      - *species
      - *fate
      - *region
      - name: coverage
        data_type: double
        description: The share of the fleet's trips that is observed, from 0.001 to 1.
      - name: trips
        data_type: double
        description: That share of fleet_trips.
      - name: cv
        data_type: double
        description: >-
          The CV of the mean of a trip × the fleet's trips, which makes no use of effort. NULL for
          what was never seen.
      - name: cv_of_ratio
        data_type: double
        description: The CV of rate × effort, for which coverage_needs plans.
      - name: chance_of_any
        data_type: double
        description: The chance that observers see any. NULL for what was never seen.
      - name: chance_of_any_in_fleet
        data_type: double
        description: The chance that the whole fleet has any in a year.
      - name: chance_if_in_fleet
        data_type: double
        description: The chance that observers see any, given that the fleet has some.
      - name: upper_95_if_none
        data_type: double
        description: >-
          The one-sided 95% limit of the year's discards if none is seen, in catch_unit. NULL for a
          weight that the fishery has never seen.
      - name: trips_if_none
        data_type: double
        description: The same limit for the number of trips that have any.
      - *catch_unit

  - name: coverage_needs
    description: >-
      One row per fishery, species, fate and region, with the trips to observe in a year
      for that year's ratio estimate to have the target CV. It rests on the latest plan_years
      observed years.
    data_tests:
      - unique_key: {arguments: {columns: [fishery, species, fate, region]}}
    columns:
      - *fishery
      - *species
      - *fate
      - *region
      - *fleet_trips
      - *trips_now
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
      - *catch_unit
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

  - name: observer_allocation
    description: >-
      One row per fishery, region and stratum, with the fewest trips a year that give the fishery's
      total of every species and fate that has been seen a CV of target_cv or less.
    data_tests:
      - unique_key: {arguments: {columns: [fishery, region, stratum]}}
    columns:
      - *fishery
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
      - *fleet_trips
      - *trips_now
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
