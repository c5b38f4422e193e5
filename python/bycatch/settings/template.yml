# Settings for bycatch. Every key is optional; remove the # to set one.

# Whose defaults apply: those of a US shark assessment, or ones for any fishery.
# preset: sedar77               # or general

# Shown at the top of the report and of every export, the public ones too.
# note: Preliminary figures for the data workshop.

# Species or groups to estimate. Default: every species with an observed discard.
# species: [great_hammerhead, scalloped_hammerhead, hammerheads]

# The method and pooling that feed the scenarios. discard_estimates always has them all.
# method: delta_lognormal       # or mean_ratio, ratio or model
# pooling: pooled               # or annual, filled, stratified or, with ratio, partial

# What the observers were placed on, which every error rests on.
# sampling_unit: trip           # or vessel

# The month in which a fishing year starts, and whether it is named by its start or its end.
# year_starts: 10
# year_named: start             # or end

# The classes of the discards' lengths. Default: round ones, chosen from the data.
# lengths: {unit: cm, bins: {from: 14, to: 78, by: 4}}

# The fraction of each species that is discarded, and tests of whether observed trips are typical.
# discard_fractions: true
# observer_effects: {metrics: [days, landed, species]}

# A model of the observed sets that predicts the whole fleet's discards.
# model:
#   family: auto                # or negative_binomial, tweedie, delta_lognormal, delta_gamma
#   terms: [year, region]       # also columns of strata.by, and interactions such as year:region

# Cells within each region and year, and whose sets a cell with too few observed trips borrows.
# strata:
#   by: [quarter]
#   min_trips: 5
#   ladder: [quarter, {year: 2}, region]

# Whether the rate is applied to all effort, or only to the unobserved and added to the count.
# expand: all                   # or unobserved

# The unit of the catch. With any other than animals, observer_catch has weight in place of count.
# catch_unit: animals           # or kg, lb, t, or any name

# The CV that observers are planned for, and how many of the latest observed years the plan uses.
# target_cv: 0.3
# plan_years: 5

# The year from which the scenarios rise from 0 to the first estimates. Default: none.
# back_calculate_from: 1981

# The first and last year whose mean rate fills thinly observed years. Default: all.
# reference_years: [2006, 2019]

# What an animal of unknown fate counts as.
# unknown_disposition: dead     # or live, or ignore

# The refresh fails if a larger share of any feed's rows is rejected.
# max_rejected_share: 0.01

# A refresh is held if a feed has lost a larger share of its rows. 1 turns holding off.
# max_feed_loss: 0.1

# The memory that DuckDB may use before it spills to disk.
# memory_limit: 2GB

# Logbook rules, per fishery.
# fisheries:
#   bottom_longline:
#     min_shark_share: 2/3
#     multiple_regions: drop    # or split
#     max_sets_per_day: 24
#     outlier_percentile: 99.5
#   gillnet:
#     min_shark_share: 0        # every trip counts, whatever it landed
#     target: [sandbar]         # or only those that mostly landed these species or groups
#     min_target_share: 0.5

# Abundance indices, each from a feed with one row per set or trip.
# indices:
#   hammerhead_survey:
#     feed: survey              # feeds/survey.csv, with a column year
#     where: depth < 15
#     catch: great_hammerhead
#     effort: hooks
#     per: 100
#     factors: [area]
#     covariates: [depth, salinity]
#     selection: backward       # or forward, or none
#     random: ["year:area"]     # or auto

# The fleet numbers of your Stock Synthesis model. Default: fisheries, then indices, by name.
# ss3: {fleets: {bottom_longline: 1, hammerhead_survey: 4}}

# Headers that no built-in alias covers.
# columns:
#   logbook: {trip_id: TRIP_KEY}

# What settles an ambiguous file. Default: detected.
# feeds:
#   logbook: {date_order: day_first, decimal_mark: comma, encoding: cp1252, sheet: Trips}

# Where times with a zone are dated, and the seconds that a query or a database source may take.
# time_zone: UTC
# query_timeout: 600

# Tables for feeds that are queries, beside the files in sources/. The variable holds the address.
# sources:
#   hauls: {url_env: OBSERVER_DB, query: "select * from obs.hauls"}
