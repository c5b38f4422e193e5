models:
  - name: int_expansions
    description: One row per row of fishing_effort, with the pools of its own year and of all years.
  - name: int_yearly_rates
    description: >-
      One row per row of discard_estimates whose pooling is annual, filled or pooled, with its rate.
  - name: int_yearly_estimates
    description: One row per row of int_yearly_rates, with the rate applied to the effort.
  - name: int_stratified_estimates
    description: One row per stratified row of discard_estimates.
  - name: int_sum_terms
    description: >-
      One row per sum and pool in it. Efforts are in the rate's units, and own_year_pool is -1 if
      the sum's year was not observed.
  - name: int_sum_quantities
    description: One row per species and method whose sums are wanted.
  - name: int_sum_errors
    description: One row per row of sum_errors and per total of a model, with their names.
  - name: int_partial_cells
    description: One row per cell and kind of discard under partial pooling, with what was counted.
  - name: int_partial_estimates
    description: One row per row of discard_estimates whose pooling is partial.
  - name: int_summed_estimates
    description: One row per row of discard_estimates that is stratified, partial or of a model.
  - name: int_estimates
    description: One row per row of discard_estimates, with the error of raising added.
  - name: int_raising_errors
    description: >-
      One row per fishery, species, fate, region and year whose observed catch was raised, with the
      error of that. Empty unless some figure starts from the observed catch.

unit_tests:
  - name: five_sets_are_filled_and_six_are_not
    model: int_expansions
    given:
      - input: ref('fishing_effort')
        format: csv
        rows: |
          fishery,region,year,effort
          f,r,2004,2000
          f,r,2005,2000
          f,r,2006,2000
      - input: ref('stg_fisheries')
        rows: [{fishery: f, rate_per: 1000}]
      - input: ref('stg_settings')
        rows: [{expand: unobserved}]
      - input: ref('int_pools')
        format: csv
        rows: |
          pool,fishery,region,pooling,first_year,n,observed_effort
          0,f,r,annual,2005,5,1500
          1,f,r,annual,2006,6,2100
          2,f,r,pooled,,11,3600
    expect:
      format: csv
      rows: |
        year,own_year_pool,all_years_pool,is_filled,expanded_effort,error_effort
        2004,,2,true,2000,2000
        2005,0,2,true,500,1000
        2006,1,2,false,0,0
