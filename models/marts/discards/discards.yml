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
    description: The region; combined is all regions together.
  - &year
    name: year
    data_type: integer
    description: The fishing year, which is the calendar year unless `year_starts` is set.
  - &m
    name: m
    data_type: bigint
    description: Of those, the sets with at least one such discard.
  - &trips
    name: trips
    data_type: bigint
    description: The trips that the n sets belong to.
  - &rate_per
    name: rate_per
    data_type: integer
    description: How much effort the rate is for, such as 1,000 hooks.
  - &effort_unit
    name: effort_unit
    data_type: varchar
    description: What the effort counts, such as hooks or sets.
  - &catch_unit
    name: catch_unit
    data_type: varchar
    description: >-
      The unit of the catch: animals, or one of weight such as kg.
  - &family
    name: family
    data_type: varchar
    description: The chosen family.

models:
  - name: discard_estimates
    description: >-
      One row per fishery, species, fate, region, method, pooling and year with effort. Nothing is
      rounded.
    data_tests:
      - unique_key: {arguments: {columns: [fishery, species, fate, region, method, pooling, year]}}
    columns:
      - *fishery
      - *species
      - *fate
      - *region
      - name: method
        data_type: varchar
        description: delta_lognormal, mean_ratio, ratio or, if the settings have one, model.
      - name: pooling
        data_type: varchar
        description: >-
          Which sets are behind the rate: pooled (all years), annual (that year), filled,
          stratified (the sum of the cells in stratum_estimates), or partial if that is chosen.
      - *year
      - name: n
        data_type: bigint
        description: >-
          Observed sets: of all years if pooled, otherwise of this year, even if its rate is filled.
      - *m
      - name: rate
        data_type: double
        description: Catch per rate_per of effort. NULL if there are no sets to take it from.
      - name: standard_error
        data_type: double
        description: The standard error of discards, in the unit of the rate.
      - name: cv
        data_type: double
        description: The standard error of discards ÷ discards. NULL if discards is 0.
      - name: effort
        data_type: double
        description: The fleet's effort, in effort_unit.
      - name: discards
        data_type: double
        description: >-
          Rate × effort, in catch_unit, or with `expand: unobserved` the observed catch plus rate ×
          unobserved effort. NULL if the rate is.
      - name: lower_95
        data_type: double
        description: The lower 95% bound of discards. NULL where no interval exists.
      - name: upper_95
        data_type: double
        description: The upper 95% bound of discards. NULL where no interval exists.
      - name: rate_source
        data_type: varchar
        description: >-
          Where the rate comes from: all_years, own_year, reference_years (a filled year),
          ladder (some cell climbed), partial or model. NULL if there is no rate.
      - *trips
      - name: set_sd
        data_type: double
        description: >-
          For mean_ratio, the standard deviation of single sets' rates, as SEDAR77-DW20 prints it.
          Not a standard error. NULL for a single set or a filled year.
      - name: bootstrap
        data_type: varchar
        description: >-
          For mean_ratio, how the interval was found: draws (1,000 resamples), or beyond 100
          positive sets, moments (the bootstrap's exact moments) or draws_and_moments.
      - name: largest_set_share
        data_type: double
        description: >-
          The most that one set makes up of the rate: of the catch for ratio, of the sets' summed
          rates for the other methods. NULL if the rate is 0.
      - name: few_positive_sets
        data_type: boolean
        description: >-
          Whether fewer than 10 positive sets are behind the rate. NULL if there is no rate.
      - name: dominant_set
        data_type: boolean
        description: Whether largest_set_share is over a half. NULL if there is no rate.
      - name: interval_note
        data_type: varchar
        description: Why the interval is missing or unusual. NULL for an ordinary one.
      - name: rate_lower_95
        data_type: double
        description: The lower 95% bound of the rate.
      - name: rate_upper_95
        data_type: double
        description: The upper 95% bound of the rate.
      - *rate_per
      - *effort_unit
      - name: observed
        data_type: double
        description: >-
          What observers recorded on this region and year's commercial sets, in catch_unit,
          raised to their whole trips.
      - *catch_unit

  - name: discard_fractions
    description: >-
      One row per fishery, species, region and year, for the species that the fishery's observers
      saw kept. Both parts are raised by ratio from the observers' own rows.
    data_tests:
      - unique_key: {arguments: {columns: [fishery, species, region, year]}}
    columns:
      - *fishery
      - *species
      - *region
      - *year
      - name: discards
        data_type: double
        description: Dead plus live, in catch_unit.
      - name: kept
        data_type: double
        description: >-
          Kept, or used as bait, in catch_unit. It is an estimate, and not the logbook's landings.
      - name: fraction
        data_type: double
        description: discards ÷ (discards + kept).
      - name: standard_error
        data_type: double
        description: Of the fraction, by leaving out one sampling unit at a time.
      - name: lower_95
        data_type: double
        description: The fraction's lower 95% bound.
      - name: upper_95
        data_type: double
        description: The fraction's upper 95% bound.
      - name: pooling
        data_type: varchar
        description: >-
          The workspace's. In place of partial it is stratified if there are strata, or else annual.
      - name: share_other_years
        data_type: double
        description: How much of the rates' observed effort is from other years.
      - *catch_unit
      - name: note
        data_type: varchar
        description: Why a figure is NULL, or what its error leaves out.

  - name: discard_lengths
    description: >-
      One row per fishery, species, region, year, sex and length class that has any discards, dead
      and live together. A class without a row has none. A year without lengths has no rows.
    data_tests:
      - unique_key: {arguments: {columns: [fishery, species, region, year, sex, length]}}
    columns:
      - *fishery
      - *species
      - *region
      - *year
      - name: sex
        data_type: varchar
        description: female, male or unknown.
      - name: length
        data_type: double
        description: >-
          The lower edge of the bin. The first and last bins take all lengths beyond them.
      - name: animals
        data_type: double
        description: The fleet's discards in this class, in numbers whatever the catch_unit.
      - name: standard_error
        data_type: double
        description: Of animals, by leaving out one sampling unit at a time.
      - name: share
        data_type: double
        description: Of the year's animals of all sexes and lengths.

  - name: discard_sizes
    description: >-
      One row per fishery, species, region and year, for the years in which the fishery has lengths
      of the species' discards. Dead and live are together.
    data_tests:
      - unique_key: {arguments: {columns: [fishery, species, region, year]}}
    columns:
      - *fishery
      - *species
      - *region
      - *year
      - name: animals
        data_type: double
        description: The fleet's discards in numbers, which is the sum of discard_lengths.
      - name: animals_se
        data_type: double
        description: Its standard error.
      - name: weight
        data_type: double
        description: >-
          The discards' weight. It is in catch_unit if the catch is weighed, and otherwise in the
          unit of the measured animals' weights.
      - name: weight_se
        data_type: double
        description: Its standard error.
      - name: mean_length
        data_type: double
        description: From the raised animals' own lengths, and not from the bins.
      - name: mean_length_se
        data_type: double
        description: Its standard error.
      - name: mean_weight
        data_type: double
        description: weight ÷ animals.
      - name: mean_weight_se
        data_type: double
        description: Its standard error.
      - name: trips_measured
        data_type: bigint
        description: Trips with lengths in the row's own region.
      - name: animals_measured
        data_type: bigint
        description: The animals that those trips measured.
      - name: n_effective
        data_type: double
        description: >-
          The size of a simple random sample that would give the bins' shares as precisely, with the
          sexes together. One year's is noisy.
      - name: share_borrowed
        data_type: double
        description: >-
          The share of the discards that take their composition from other cells, or in a species
          group from other members.
      - name: bins_from
        data_type: double
        description: The lower edge of the first bin.
      - name: bins_to
        data_type: double
        description: The lower edge of the last bin.
      - name: bins_by
        data_type: double
        description: The width of a bin.
      - name: length_unit
        data_type: varchar
        description: The unit of the lengths, as the settings name it.
      - *catch_unit
      - name: note
        data_type: varchar
        description: Why a figure is NULL, or what its error rests on.

  - name: method_comparison
    description: >-
      One row per fishery, species, fate, region, pooling and year with effort, with the discards of
      each method side by side, in catch_unit.
    data_tests:
      - unique_key: {arguments: {columns: [fishery, species, fate, region, pooling, year]}}
    columns:
      - *fishery
      - *species
      - *fate
      - *region
      - name: pooling
        data_type: varchar
        description: pooled, annual or filled.
      - *year
      - name: n
        data_type: bigint
        description: >-
          Observed sets: of all years if pooled, otherwise of this year.
      - *m
      - name: delta_lognormal
        data_type: double
        description: Discards by the delta-lognormal mean of the sets' rates.
      - name: mean_ratio
        data_type: double
        description: Discards by the plain mean of the sets' rates.
      - name: ratio
        data_type: double
        description: Discards by all catch ÷ all effort.
      - name: delta_lognormal_over_ratio
        data_type: double
        description: >-
          delta_lognormal ÷ ratio. Well above 1 where small sets have high rates. NULL if ratio is
          0.
      - name: delta_lognormal_lower_95
        data_type: double
        description: The lower 95% bound of delta_lognormal. NULL where no interval exists.
      - name: delta_lognormal_upper_95
        data_type: double
        description: The upper 95% bound of delta_lognormal. NULL where no interval exists.
      - name: mean_ratio_lower_95
        data_type: double
        description: The lower 95% bound of mean_ratio. NULL where no interval exists.
      - name: mean_ratio_upper_95
        data_type: double
        description: The upper 95% bound of mean_ratio. NULL where no interval exists.
      - name: ratio_lower_95
        data_type: double
        description: The lower 95% bound of ratio. NULL where no interval exists.
      - name: ratio_upper_95
        data_type: double
        description: The upper 95% bound of ratio. NULL where no interval exists.
      - name: few_positive_sets
        data_type: boolean
        description: Whether fewer than 10 positive sets are behind the estimates.
      - name: dominant_set
        data_type: boolean
        description: Whether one set makes up over half of any of the three estimates.
      - *catch_unit

  - name: model_coefficients
    description: One row per fishery, species, fate, submodel, term and level of the chosen model.
    data_tests:
      - unique_key: {arguments: {columns: [fishery, species, fate, submodel, term, level]}}
    columns:
      - *fishery
      - *species
      - *fate
      - *family
      - name: submodel
        data_type: varchar
        description: binomial for presence; lognormal, gamma, negative_binomial or tweedie.
      - name: term
        data_type: varchar
        description: (intercept), a factor or an interaction.
      - name: level
        data_type: varchar
        description: The term's level. An interaction's values are joined by colons.
      - name: estimate
        data_type: double
        description: >-
          The effect against the reference level, on the logit scale for presence and the log scale
          otherwise. The intercept is per the effort of discard_estimates.rate. If NULL, see note.
      - name: standard_error
        data_type: double
        description: As if sets were independent. The intervals of discards do not assume that.
      - name: note
        data_type: varchar
        description: >-
          reference, never observed, no catch, every set has a catch, or no finite effect. Otherwise
          NULL.

  - name: model_fits
    description: >-
      One row per fishery, species, fate and family that was tried, and one for the plain ratio: how
      well each predicts trips that it was not fitted to. Empty unless the settings have a model.
    data_tests:
      - unique_key: {arguments: {columns: [fishery, species, fate, family]}}
    columns:
      - *fishery
      - *species
      - *fate
      - name: family
        data_type: varchar
        description: >-
          negative_binomial, tweedie, delta_lognormal, delta_gamma or ratio. It is the setting
          itself, such as auto, where no family could be tried.
      - name: chosen
        data_type: boolean
        description: Whether discard_estimates has this family. ratio is never chosen.
      - name: cv_error
        data_type: double
        description: >-
          The root mean square error of left-out trips' catches in five-fold cross-validation, in
          the unit of catch.
      - name: cv_error_over_ratio
        data_type: double
        description: cv_error ÷ that of ratio. Below 1 is better.
      - name: beats_ratio
        data_type: boolean
        description: Whether its mean squared error is over two standard errors below that of ratio.
      - name: log_likelihood
        data_type: double
        description: >-
          Of the catches. That of the negative binomial does not compare with the others, which are
          densities.
      - name: dispersion
        data_type: double
        description: >-
          θ (negative binomial), φ (Tweedie), σ² (lognormal) or Pearson's dispersion (gamma).
      - name: power
        data_type: double
        description: The Tweedie's power, from 1.01 to 1.99.
      - name: n
        data_type: bigint
        description: Commercial sets in the fit.
      - name: m
        data_type: bigint
        description: Those with a catch.
      - name: observed
        data_type: double
        description: The catch of those sets that have a fitted value.
      - name: fitted
        data_type: double
        description: What the model expects of the same sets.
      - name: is_biased
        data_type: boolean
        description: Whether those two differ by over a tenth, and by over two standard errors.
      - name: reason
        data_type: varchar
        description: Why the family has no fit, or no cv_error.

  - name: model_residuals
    description: >-
      One row per fishery, species, fate and set of the chosen model. Each is one vessel's record.
    data_tests:
      - unique_key: {arguments: {columns: [fishery, species, fate, trip_id, set_number]}}
    columns:
      - *fishery
      - *species
      - *fate
      - *family
      - name: trip_id
        data_type: varchar
        description: The observed trip.
      - name: set_number
        data_type: varchar
        description: The set within it.
      - name: region
        data_type: varchar
        description: The set's region.
      - *year
      - name: observed
        data_type: double
        description: Its discards.
      - name: fitted
        data_type: double
        description: What the model expects of it. NULL if its cell has no rate.
      - name: quantile_residual
        data_type: double
        description: >-
          Standard normal if the model is right. Whole catches and zeros take a seeded random draw.

  - name: observer_strata
    description: >-
      One row per fishery, species, fate, region and year with observed commercial sets, and one for
      all years pooled.
    data_tests:
      - unique_key: {arguments: {columns: [fishery, species, fate, region, pooling, year]}}
    columns:
      - *fishery
      - *species
      - *fate
      - *region
      - name: pooling
        data_type: varchar
        description: annual, or pooled over all years.
      - name: year
        data_type: integer
        description: The year of the sets. NULL when pooled.
      - name: n
        data_type: bigint
        description: Observed sets.
      - name: m
        data_type: bigint
        description: Sets with at least one such discard.
      - name: log_mean
        data_type: double
        description: >-
          L, the mean natural log of the positive sets' rates (as in discard_estimates). NULL if m
          is 0.
      - name: log_variance
        data_type: double
        description: s², the variance of those logs, with divisor m − 1. NULL if m is below 2.
      - name: observed_effort
        data_type: double
        description: The effort of the n sets and their trips' unsampled ones, in effort_unit.
      - name: positive_effort
        data_type: double
        description: The effort of the m positive sets.
      - name: animals
        data_type: double
        description: >-
          What was discarded on that effort, in catch_unit. It is published as BIGINT where that is
          animals.
      - *catch_unit

  - name: research_discards
    description: >-
      One row per fishery, species, fate, region and year with research sets. A census: counted,
      never expanded.
    data_tests:
      - unique_key: {arguments: {columns: [fishery, species, fate, region, year]}}
    columns:
      - *fishery
      - *species
      - *fate
      - *region
      - *year
      - name: observed_sets
        data_type: bigint
        description: Research sets.
      - name: discards
        data_type: double
        description: >-
          What was discarded in those sets, in catch_unit. It is published as BIGINT where that is
          animals.
      - *catch_unit

  - name: stratum_estimates
    description: >-
      One row per cell, species, fate and method, with the pool that its rate came from. Empty
      unless strata are set.
    data_tests:
      - unique_key: {arguments: {columns: [fishery, species, fate, region, year, stratum, method]}}
    columns:
      - *fishery
      - *species
      - *fate
      - name: region
        data_type: varchar
        description: The region. It is combined only where annual_effort gives no other.
      - *year
      - name: stratum
        data_type: varchar
        description: >-
          The cell's values of the `by` columns, as a JSON object of texts. An empty value is null.
      - name: method
        data_type: varchar
        description: delta_lognormal, mean_ratio or ratio.
      - name: effort
        data_type: double
        description: The fleet's effort in the cell, net of research, in effort_unit.
      - name: rung
        data_type: integer
        description: >-
          The rung of the ladder that gave the rate; 0 is the cell's own sets. NULL if no rung
          ignores an empty value.
      - name: n
        data_type: bigint
        description: The pool's observed sets.
      - *m
      - *trips
      - name: rate
        data_type: double
        description: The pool's catch per rate_per of effort.
      - name: discards
        data_type: double
        description: >-
          Rate × effort, in catch_unit, or the observed catch plus rate × unobserved effort. NULL if
          the cell has effort and no rate.
      - name: pool
        data_type: varchar
        description: The pool in words. Columns that it does not name are ignored.
      - name: is_thin
        data_type: boolean
        description: Whether even the last rung has fewer than min_trips trips.
      - name: observed
        data_type: double
        description: What observers recorded in the cell itself, raised to their trips.
      - name: note
        data_type: varchar
        description: Why discards is NULL.
      - name: largest_set_share
        data_type: double
        description: The most that one set makes up of the pool's rate.
      - *rate_per
      - *effort_unit
      - *catch_unit
