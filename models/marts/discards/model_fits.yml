models:
  - name: model_fits
    description: >-
      One row per fishery, species, fate and family that was tried, and one for the plain ratio: how
      well each predicts trips that it was not fitted to. Empty unless the settings have a model.
    data_tests:
      - unique_key: {arguments: {columns: [fishery, species, fate, family]}}
    columns:
      - name: fishery
        data_type: varchar
        description: The fishery.
      - name: species
        data_type: varchar
        description: A species or group.
      - name: fate
        data_type: varchar
        description: dead or live.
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
