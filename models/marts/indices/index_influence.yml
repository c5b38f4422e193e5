models:
  - name: index_influence
    description: >-
      One row per index, submodel, final term and year: how far the term moved that year, and the
      index with the terms up to it.
    data_tests:
      - unique_key: {arguments: {columns: [index_name, submodel, term, year]}}
    columns:
      - name: index_name
        data_type: varchar
        description: The index's name in bycatch.yml.
      - name: submodel
        data_type: varchar
        description: binomial for presence; lognormal, gamma, negative_binomial or tweedie.
      - name: term
        data_type: varchar
        description: year, a fixed term, or (random terms) for all of those together.
      - name: year
        data_type: integer
        description: Calendar year.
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
