# The columns that several relations share.
anchors:
  - &index_name
    name: index_name
    data_type: varchar
    description: The index's name in bycatch.yml.
  - &year
    name: year
    data_type: integer
    description: Calendar year.
  - &n
    name: n
    data_type: bigint
    description: Rows (sets, stations or trips) that the index uses.
  - &positives
    name: positives
    data_type: bigint
    description: Those with a catch.
  - &nominal
    name: nominal
    data_type: double
    description: The plain mean of the rows' catch rates, in index_status.unit.
  - &vessels
    name: vessels
    data_type: bigint
    description: Vessels behind these figures. NULL if the vessel of any row is unknown.
  - &submodel
    name: submodel
    data_type: varchar
    description: binomial for presence; lognormal, gamma, negative_binomial or tweedie.
  - &catch
    name: catch
    data_type: double
    description: Their catch, in the feed's numbers or weight, less any young.

models:
  - name: abundance_indices
    description: >-
      One row per index and year with data: the nominal and the standardised catch rate.
    data_tests:
      - unique_key: {arguments: {columns: [index_name, year]}}
    columns:
      - *index_name
      - *year
      - *n
      - *positives
      - name: frequency
        data_type: double
        description: positives ÷ n.
      - *nominal
      - name: scaled_nominal
        data_type: double
        description: nominal ÷ its mean over the years that have an index.
      - name: probability
        data_type: double
        description: >-
          The standardised probability of a catch. 1 in a year with no zeros. Delta families only.
      - name: positive_rate
        data_type: double
        description: The standardised rate where there is a catch. Delta families only.
      - name: index
        data_type: double
        description: >-
          The standardised rate in index_status.unit: in a delta family, probability ×
          positive_rate. If NULL, see reason.
      - name: standard_error
        data_type: double
        description: Of index.
      - name: scaled_index
        data_type: double
        description: index ÷ its mean over the years.
      - name: cv
        data_type: double
        description: standard_error ÷ index.
      - name: lower_95
        data_type: double
        description: The lower bound of scaled_index, not of index.
      - name: upper_95
        data_type: double
        description: The upper bound of scaled_index, not of index.
      - name: reason
        data_type: varchar
        description: Why the year has no index. NULL if it has one.
      - *vessels

  - name: index_catch_correlations
    description: One row per index and pair of the species under composition, in alphabetical order.
    data_tests:
      - unique_key: {arguments: {columns: [index_name, species, other_species]}}
    columns:
      - *index_name
      - name: species
        data_type: varchar
        description: A catch column.
      - name: other_species
        data_type: varchar
        description: Another.
      - name: n
        data_type: bigint
        description: Rows of the index that have both.
      - name: correlation
        data_type: double
        description: Pearson's correlation of the two catches. NULL if either never varies.
      - *vessels

  - name: index_factor_levels
    description: One row per index, factor and level, before standardising, as in DW25's appendix.
    data_tests:
      - unique_key: {arguments: {columns: [index_name, factor, level]}}
    columns:
      - *index_name
      - name: factor
        data_type: varchar
        description: year, a factor, or a part of a random term.
      - name: level
        data_type: varchar
        description: Its value. NULL stands for the rows that have none.
      - *n
      - *positives
      - name: frequency
        data_type: double
        description: positives ÷ n.
      - *nominal
      - *vessels

  - name: index_influence
    description: >-
      One row per index, submodel, final term and year: how far the term moved that year, and the
      index with the terms up to it.
    data_tests:
      - unique_key: {arguments: {columns: [index_name, submodel, term, year]}}
    columns:
      - *index_name
      - *submodel
      - name: term
        data_type: varchar
        description: year, a fixed term, or (random terms) for all of those together.
      - *year
      - name: step
        data_type: integer
        description: The term's place in the model. Year is 1.
      - name: influence
        data_type: double
        description: >-
          The factor by which the year's values of the term raised its unstandardised rate, or its
          odds in the binomial. 1 is none. NULL for year itself.
      - name: step_index
        data_type: double
        description: >-
          The submodel's yearly rate or probability, refitted with the terms up to this one, over
          its geometric mean. NULL if that fit failed.
      - name: overall_influence
        data_type: double
        description: >-
          The term's typical influence in either direction, as a share: exp(mean |ln influence|) −
          1.
      - name: influence_trend
        data_type: double
        description: Its change from one estimated year to the next, as a share.

  - name: index_length_frequencies
    description: One row per index and length class with a measured animal, other than the young.
    data_tests:
      - unique_key: {arguments: {columns: [index_name, length_from]}}
    columns:
      - *index_name
      - name: length_from
        data_type: double
        description: The least length of the class, in the feed's unit.
      - name: length_to
        data_type: double
        description: The length at which the next class starts.
      - name: animals
        data_type: bigint
        description: Animals measured, all years together.
      - *vessels

  - name: index_lengths
    description: One row per year of each index that has measured animals, as in DW25's Table 5.
    data_tests:
      - unique_key: {arguments: {columns: [index_name, year]}}
    columns:
      - *index_name
      - *year
      - *n
      - *catch
      - name: young
        data_type: bigint
        description: Animals under min_length, which are in no other figure.
      - name: measured
        data_type: bigint
        description: Other animals with a length.
      - name: min_length
        data_type: double
        description: The shortest, in the feed's unit. NULL if none was measured.
      - name: max_length
        data_type: double
        description: The longest.
      - name: mean_length
        data_type: double
        description: Their mean length.
      - name: sd_length
        data_type: double
        description: Its standard deviation. NULL for fewer than two animals.
      - name: vessels
        data_type: bigint
        description: >-
          Vessels behind the lengths or, with none measured, the year. NULL if any is unknown.

  - name: index_residuals
    description: One row per index, submodel and row of its final fit. Each is one vessel's record.
    data_tests:
      - unique_key: {arguments: {columns: [index_name, submodel, file, line]}}
    columns:
      - *index_name
      - *submodel
      - name: file
        data_type: varchar
        description: The feed file that the row is in.
      - name: line
        data_type: bigint
        description: Its line in that file.
      - *year
      - name: observed
        data_type: double
        description: >-
          1 or 0 for presence, the log of the catch rate (lognormal), the catch rate (gamma), or
          else the catch.
      - name: fitted
        data_type: double
        description: The mean of observed, with any random effects.
      - name: residual
        data_type: double
        description: observed − fitted.
      - name: pearson_residual
        data_type: double
        description: residual ÷ the standard deviation that the model gives an observation.
      - name: normal_quantile
        data_type: double
        description: The standard normal quantile of quantile_residual's rank, for a QQ plot.
      - name: quantile_residual
        data_type: double
        description: >-
          Standard normal if the family is right. Whole catches and zeros take a seeded random draw.
          NULL for presence.

  - name: index_samples
    description: >-
      One row per index, year, source and month: stations and catch, as in DW25's Tables 1 to 4.
    data_tests:
      - unique_key: {arguments: {columns: [index_name, year, source, month]}}
    columns:
      - *index_name
      - *year
      - name: source
        data_type: varchar
        description: The survey. Without a column for it, the name of the file.
      - name: month
        data_type: integer
        description: 1 to 12. NULL if unknown.
      - *n
      - *positives
      - *catch
      - name: effort
        data_type: double
        description: Their effort, in the feed's unit.
      - *vessels

  - name: index_selection
    description: >-
      One row per index, submodel, step and term tested: DW25's type 3 tables, and Ortiz's deviance
      and likelihood-ratio tables.
    data_tests:
      - unique_key: {arguments: {columns: [index_name, submodel, step, term]}}
    columns:
      - *index_name
      - *submodel
      - name: step
        data_type: integer
        description: Counts the submodel's fits from 1. The rows of a step share one fit.
      - name: term
        data_type: varchar
        description: >-
          The term tested. (intercept) and (fixed terms) are the models that a table starts from.
      - name: stage
        data_type: varchar
        description: >-
          backward or none (type 3 tests), forward or interaction (the deviance table), random
          (likelihood ratios), or screening for what the submodel's rows cannot support.
      - name: decision
        data_type: varchar
        description: >-
          kept, dropped, not_fitted, or notable for an interaction that passes the rules of forward
          selection.
      - name: test
        data_type: varchar
        description: >-
          wald_chi_square, f, chi_square or likelihood_ratio. NULL where there is no test.
      - name: statistic
        data_type: double
        description: The test's statistic.
      - name: df
        data_type: integer
        description: The term's degrees of freedom.
      - name: p_value
        data_type: double
        description: The p-value behind the decision.
      - name: unscaled_p_value
        data_type: double
        description: >-
          The χ² p-value of deviance_change as it stands, as Ortiz prints it. It differs from
          p_value where the fit has a dispersion.
      - name: deviance_change
        data_type: double
        description: The fall in deviance from adding the term. Deviance table only.
      - name: deviance_share
        data_type: double
        description: That ÷ the deviance that the table's fullest model explains, as a share.
      - name: n
        data_type: bigint
        description: Rows in the step's fit.
      - name: residual_df
        data_type: bigint
        description: n less the fixed parameters.
      - name: deviance
        data_type: double
        description: The fit's residual deviance on its rows; for the lognormal, the sum of squares.
      - name: minus_2_log_likelihood
        data_type: double
        description: >-
          −2 × the fit's log likelihood, which is the restricted one for the lognormal at stage
          random.
      - name: aic
        data_type: double
        description: That + 2 × the number of fixed parameters and variances.
      - name: bic
        data_type: double
        description: That + ln n × the same number.
      - name: note
        data_type: varchar
        description: Why a term could not be fitted, or what screening left out.

  - name: index_species_composition
    description: One row per index, kind of report, year and species under composition.
    data_tests:
      - unique_key: {arguments: {columns: [index_name, reported_by, year, species]}}
    columns:
      - *index_name
      - name: reported_by
        data_type: varchar
        description: logbook for the index's own rows, or observer for those of observer_feed.
      - *year
      - name: species
        data_type: varchar
        description: A catch column.
      - name: n
        data_type: bigint
        description: Rows that have a value for every species.
      - name: catch
        data_type: double
        description: The species' catch in those rows.
      - name: share
        data_type: double
        description: That ÷ the catch of all the species. NULL if there was none.
      - *vessels

  - name: index_squares
    description: >-
      One row per index and one-degree square, all years together. Rows with no position are left
      out.
    data_tests:
      - unique_key: {arguments: {columns: [index_name, latitude, longitude]}}
    columns:
      - *index_name
      - name: latitude
        data_type: integer
        description: The square runs from this latitude to this + 1.
      - name: longitude
        data_type: integer
        description: The square runs from this longitude to this + 1, signed as in the feed.
      - *n
      - *catch
      - name: effort
        data_type: double
        description: Their effort, in the feed's unit.
      - *nominal
      - *vessels

  - name: index_status
    description: >-
      One row per index in the settings, with its final models or the reason that it has none.
    data_tests:
      - unique_key: {arguments: {columns: [index_name]}}
    columns:
      - *index_name
      - name: status
        data_type: varchar
        description: fitted or failed.
      - name: reason
        data_type: varchar
        description: Why it failed. NULL if it was fitted.
      - name: feed
        data_type: varchar
        description: The feed that it reads.
      - name: unit
        data_type: varchar
        description: Of its catch rates, such as blue_shark per 1000 hooks.
      - name: selection
        data_type: varchar
        description: none, backward or forward.
      - name: n
        data_type: bigint
        description: Rows that it uses. NULL if its settings do not fit its feeds.
      - name: years_estimated
        data_type: bigint
        description: Years that have an index.
      - name: binomial_terms
        data_type: varchar
        description: The terms of the final binomial. NULL if it failed, or no year has zeros.
      - name: binomial_n
        data_type: bigint
        description: Rows in that fit.
      - name: binomial_aic
        data_type: double
        description: Its AIC.
      - name: lognormal_terms
        data_type: varchar
        description: The terms of the final lognormal. NULL if it failed, or in another family.
      - name: lognormal_n
        data_type: bigint
        description: Rows in that fit.
      - name: lognormal_aic
        data_type: double
        description: Its AIC, from the restricted likelihood if it has random terms.
      - *vessels
      - name: family
        data_type: varchar
        description: delta_lognormal, delta_gamma, negative_binomial or tweedie.
      - name: catch_terms
        data_type: varchar
        description: >-
          The terms of the final submodel for the size of the catch, in any family. NULL if the
          index failed.
      - name: catch_n
        data_type: bigint
        description: Rows in that fit.
      - name: catch_aic
        data_type: double
        description: Its AIC, which does not compare between families.
      - name: dispersion
        data_type: double
        description: >-
          That fit's σ² (lognormal), Pearson dispersion (gamma), θ (negative binomial) or φ
          (Tweedie).
      - name: power
        data_type: double
        description: The Tweedie's power, from 1.01 to 1.99.

  - name: index_variances
    description: One row per index, submodel and variance component of the final model.
    data_tests:
      - unique_key: {arguments: {columns: [index_name, submodel, term]}}
    columns:
      - *index_name
      - name: submodel
        data_type: varchar
        description: binomial for presence, or lognormal for the positive catch rates.
      - name: term
        data_type: varchar
        description: A random term such as year:area, or Residual.
      - name: variance
        data_type: double
        description: On the logit or log scale. 0 is an estimate, not a gap.
