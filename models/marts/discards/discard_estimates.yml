models:
  - name: discard_estimates
    description: >-
      One row per fishery, species, fate, region, method, pooling and year with effort. Nothing is
      rounded.
    data_tests:
      - unique_key:
          name: discard_estimates_has_a_unique_key
          arguments:
            columns: [fishery, species, fate, region, method, pooling, year]
    columns:
      - name: fishery
        data_type: varchar
        description: The fishery, such as bottom_longline.
      - name: species
        data_type: varchar
        description: The species, or a species group named in the settings.
      - name: fate
        data_type: varchar
        description: Discarded dead, or live.
      - name: region
        data_type: varchar
        description: The region; combined is all regions together.
      - name: method
        data_type: varchar
        description: delta_lognormal, mean_ratio or ratio.
      - name: pooling
        data_type: varchar
        description: >-
          Which sets are behind the rate: pooled (all years), annual (that year) or filled.
      - name: year
        data_type: integer
        description: Calendar year.
      - name: n
        data_type: bigint
        description: >-
          Observed sets: of all years if pooled, otherwise of this year, even if its rate is filled.
      - name: m
        data_type: bigint
        description: Of those, the sets with at least one such discard.
      - name: rate
        data_type: double
        description: Animals per 1,000 hooks, or per set. NULL if there are no sets to take it from.
      - name: standard_error
        data_type: double
        description: The standard error of the rate.
      - name: cv
        data_type: double
        description: Standard error ÷ rate. NULL if the rate is 0.
      - name: effort
        data_type: double
        description: The fleet's effort, in hooks or sets.
      - name: discards
        data_type: double
        description: Rate × effort, in animals. NULL if the rate is.
      - name: lower_95
        data_type: double
        description: The lower 95% bound of discards. NULL where no interval exists.
      - name: upper_95
        data_type: double
        description: The upper 95% bound of discards. NULL where no interval exists.
      - name: rate_source
        data_type: varchar
        description: >-
          Where the rate comes from: all_years, own_year or reference_years (a filled year). NULL if
          there is no rate.
      - name: trips
        data_type: bigint
        description: The trips that the n sets belong to.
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
          The most that one set makes up of the rate: of the animals for ratio, of the sets' summed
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
      - name: rate_per
        data_type: integer
        description: How much effort the rate is for, such as 1,000 hooks.
      - name: effort_unit
        data_type: varchar
        description: What the effort counts, such as hooks or sets.

unit_tests:
  - name: five_sets_are_filled_and_six_are_not
    description: Only ratio has rates here, so the other methods are left with none.
    model: discard_estimates
    given:
      - input: ref('fishing_effort')
        format: csv
        rows: |
          fishery,region,year,effort
          f,r,2005,2000
          f,r,2006,2000
      - input: ref('int_species_fates')
        rows: [{species: s, fate: dead}]
      - input: ref('stg_fisheries')
        rows: [{fishery: f, rate_per: 1000}]
      - input: ref('int_rates')
        format: csv
        rows: |
          fishery,species,fate,region,method,pooling,year,n,rate
          f,s,dead,r,ratio,annual,2005,5,1
          f,s,dead,r,ratio,annual,2006,6,3
          f,s,dead,r,ratio,pooled,,11,4
      - input: ref('int_fill_rates')
        rows: [{fishery: f, species: s, fate: dead, region: r, method: ratio, rate: 2}]
    expect:
      format: csv
      rows: |
        method,pooling,year,n,rate_source,discards
        ratio,annual,2005,5,own_year,2
        ratio,annual,2006,6,own_year,6
        ratio,filled,2005,5,reference_years,4
        ratio,filled,2006,6,own_year,6
        ratio,pooled,2005,11,all_years,8
        ratio,pooled,2006,11,all_years,8
        delta_lognormal,annual,2005,0,,
        delta_lognormal,annual,2006,0,,
        delta_lognormal,filled,2005,0,,
        delta_lognormal,filled,2006,0,,
        delta_lognormal,pooled,2005,0,,
        delta_lognormal,pooled,2006,0,,
        mean_ratio,annual,2005,0,,
        mean_ratio,annual,2006,0,,
        mean_ratio,filled,2005,0,,
        mean_ratio,filled,2006,0,,
        mean_ratio,pooled,2005,0,,
        mean_ratio,pooled,2006,0,,
