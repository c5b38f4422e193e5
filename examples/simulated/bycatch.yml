note: "Simulated data: no figure here describes a real fishery or stock."

indices:
  # A GLM index from two surveys, in the manner of SEDAR77-DW25.
  simulated_hammerhead_survey:
    feed: survey
    date: date
    where: depth < 15 and month between 5 and 9
    catch: great_hammerhead
    effort: hooks
    per: 100
    factors: [source]
    covariates: [depth, salinity, temperature]
    selection: backward
    animals: {feed: survey_lengths, key: station, length: fork_length, min_length: 800}

  # A GLMM index from logbooks, in the manner of Ortiz.
  simulated_sandbar_logbook:
    feed: pelagic_logbook
    date: set_date
    catch: sandbar
    effort: hooks
    per: 1000
    target: {catch: swordfish, among: [swordfish, tuna]}
    min_vessel_years: 4
    factors: [area, quarter, target]
    selection: forward
    random: auto
    composition:
      species: [sandbar, blacktip, swordfish, tuna]
      observer_feed: pelagic_observer
