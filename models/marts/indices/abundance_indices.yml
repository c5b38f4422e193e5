models:
  - name: abundance_indices
    description: >-
      One row per index and year with data: the nominal and the standardised catch rate.
    data_tests:
      - unique_key: {arguments: {columns: [index_name, year]}}
    columns:
      - name: index_name
        data_type: varchar
        description: The index's name in bycatch.yml.
      - name: year
        data_type: integer
        description: Calendar year.
      - name: n
        data_type: bigint
        description: Rows (sets, stations or trips) that the index uses.
      - name: positives
        data_type: bigint
        description: Those with a catch.
      - name: frequency
        data_type: double
        description: positives ÷ n.
      - name: nominal
        data_type: double
        description: The plain mean of the rows' catch rates, in index_status.unit.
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
      - name: vessels
        data_type: bigint
        description: Vessels behind these figures. NULL if the vessel of any row is unknown.
