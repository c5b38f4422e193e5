models:
  - name: int_fill_rates
    description: >-
      One row per fishery, species, fate, region and method with an observed reference year, with
      the rate that fills its poorly observed years.
    data_tests:
      - unique_key: {arguments: {columns: [fishery, species, fate, region, method]}}

unit_tests:
  - name: the_fill_is_the_plain_mean_of_the_reference_years
    description: Both end years count, as does a year of one set. Pooled rates do not.
    model: int_fill_rates
    given:
      - input: ref('stg_settings')
        rows:
          - {first_reference_year: 2001, last_reference_year: 2003}
      - input: ref('int_rates')
        format: csv
        rows: |
          pooling,year,n,m,rate,largest_set_share
          annual,2000,50,9,100,0.2
          annual,2001,1,1,2,1
          annual,2002,90,0,0,
          annual,2003,40,4,4,0.75
          annual,2004,50,9,100,0.2
          pooled,,231,23,44,0.1
    expect:
      rows:
        - {years: 3, m: 5, rate: 2, largest_set_share: 0.5}

  - name: every_observed_year_is_a_reference_year_by_default
    description: One year gives no interval, and years without an animal pass on their bounds.
    model: int_fill_rates
    given:
      - input: ref('stg_settings')
        rows:
          - {first_reference_year: null, last_reference_year: null}
      - input: ref('int_rates')
        format: csv
        rows: |
          species,method,pooling,year,rate,standard_error,upper_95
          seen_once,ratio,annual,2000,3,1,9
          unseen,ratio,annual,1990,0,0,1
          unseen,ratio,annual,2020,0,0,4
          unseen,mean_ratio,annual,1990,0,0,
          unseen,mean_ratio,annual,2020,0,0,
    expect:
      format: csv
      rows: |
        species,method,years,rate,standard_error,lower_95,upper_95
        seen_once,ratio,1,3,,,
        unseen,ratio,2,0,0,0,2.5
        unseen,mean_ratio,2,0,0,,
