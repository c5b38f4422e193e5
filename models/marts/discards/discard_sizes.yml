models:
  - name: discard_sizes
    description: >-
      One row per fishery, species, region and year, for the years in which the fishery has lengths
      of the species' discards. Dead and live are together.
    data_tests:
      - unique_key: {arguments: {columns: [fishery, species, region, year]}}
    columns:
      - name: fishery
        data_type: varchar
        description: The fishery, such as bottom_longline.
      - name: species
        data_type: varchar
        description: The species, or a species group named in the settings.
      - name: region
        data_type: varchar
        description: The region; combined is all regions together.
      - name: year
        data_type: integer
        description: The fishing year.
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
      - name: catch_unit
        data_type: varchar
        description: The unit of the species' catch, which is animals or one of weight such as kg.
      - name: note
        data_type: varchar
        description: Why a figure is NULL, or what its error rests on.
