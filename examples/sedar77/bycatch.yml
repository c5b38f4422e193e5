# Reconstructed example, not NOAA's records: see README.md.
species: [great_hammerhead, scalloped_hammerhead]
back_calculate_from: 1981
reference_years: [2006, 2019]
