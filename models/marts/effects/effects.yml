models:
  - name: observed_trips
    description: >-
      One row per observed trip, with its trip in the logbook. Empty unless observer_effects is on.
    data_tests:
      - unique_key: {arguments: {columns: [trip_id]}}
    columns:
      - name: trip_id
        data_type: varchar
        description: The observers' identifier of the trip.
      - name: logbook_trip_id
        data_type: varchar
        description: >-
          Its trip_id in logbook_trips, whether or not that trip is kept. NULL if none is known.
      - name: matched_by
        data_type: varchar
        description: >-
          The rule that linked it: logbook_trip_id, trip_id or vessel_and_date. NULL if none did.
      - name: reason
        data_type: varchar
        description: >-
          Why it has no link: not_in_logbook, several_trips, dates_disagree or no_vessel_or_date.
          NULL if it has one.
      - name: vessel_id
        data_type: varchar
        description: The vessel, as the observers wrote it.
      - name: year
        data_type: integer
        description: The fishing year of its last set.
  - name: observer_effects
    description: >-
      One row per observed fishery, year and metric, with rank tests of whether observed trips are
      like the rest. Empty unless observer_effects is on.
    data_tests:
      - unique_key: {arguments: {columns: [fishery, year, metric]}}
    columns:
      - name: fishery
        data_type: varchar
        description: The fishery, such as bottom_longline.
      - name: year
        data_type: integer
        description: The fishing year of landing. NULL is all years, and only that row warns.
      - name: metric
        data_type: varchar
        description: >-
          What is compared: days, landed, species, top_share, areas, effort, or a column of the
          logbook.
      - name: trips
        data_type: bigint
        description: Kept logbook trips that have a value of the metric, without research trips.
      - name: observed_trips
        data_type: bigint
        description: Those of them that an observed trip links to.
      - name: mean_observed
        data_type: double
        description: The metric's mean on the observed trips.
      - name: mean_unobserved
        data_type: double
        description: Its mean on the others.
      - name: testable
        data_type: boolean
        description: >-
          Whether there are trips enough, with values that differ, for the metric to alarm.
      - name: fleet_percent
        data_type: double
        description: >-
          How much higher the metric is on observed trips than on the others of the same year or
          cell, in percent.
      - name: fleet_percent_se
        data_type: double
        description: The standard error of fleet_percent, had trips been observed at random.
      - name: fleet_z
        data_type: double
        description: >-
          The observed trips' rank sum among the fleet's, in standard errors above chance.
      - name: fleet_p
        data_type: double
        description: The two-sided p of fleet_z.
      - name: fleet_alarm
        data_type: boolean
        description: >-
          Whether the sample is unrepresentative, at 5% over all the metrics. NULL if nothing could
          be compared.
      - name: within_pairs
        data_type: bigint
        description: >-
          How many observed trips can each be paired with another, unobserved trip of their vessel.
      - name: within_percent
        data_type: double
        description: >-
          How much higher the metric is on observed trips than on the same vessels' others, in
          percent. NULL for a property of the vessel.
      - name: within_percent_se
        data_type: double
        description: >-
          The standard error of within_percent, had each vessel's trips been observed at random.
      - name: within_z
        data_type: double
        description: >-
          The observed trips' rank sum among their own vessels' trips, in standard errors above
          chance.
      - name: within_p
        data_type: double
        description: The two-sided p of within_z.
      - name: within_alarm
        data_type: boolean
        description: >-
          Whether vessels fish differently when observed, at 5% over all the metrics. NULL if no
          vessel has both kinds of trip.
      - name: vessel_p
        data_type: double
        description: >-
          The p of the fleet's difference with vessels, not trips, as the sample. NULL unless
          observers keep to some vessels.
      - name: vessel_alarm
        data_type: boolean
        description: >-
          Whether that difference is more than the luck of which vessels were drawn. NULL where
          vessel_p is.
