note: >-
  Reconstructed from the published tables of SEDAR 77: these are not NOAA's records, and the
  mortality rates are illustrative.
species: [great_hammerhead, scalloped_hammerhead]
back_calculate_from: 1981
reference_years: [2006, 2019]
fisheries:
  handline: {estimate: false}  # in the logbook, but never observed
