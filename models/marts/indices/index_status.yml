models:
  - name: index_status
    description: >-
      One row per index in the settings, with its final models or the reason that it has none.
    data_tests:
      - unique_key: {arguments: {columns: [index_name]}}
    columns:
      - name: index_name
        data_type: varchar
        description: The index's name in bycatch.yml.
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
      - name: vessels
        data_type: bigint
        description: Vessels behind these figures. NULL if the vessel of any row is unknown.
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
