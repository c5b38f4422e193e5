models:
  - name: model_coefficients
    description: One row per fishery, species, fate, submodel, term and level of the chosen model.
    data_tests:
      - unique_key: {arguments: {columns: [fishery, species, fate, submodel, term, level]}}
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
        description: The chosen family.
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
