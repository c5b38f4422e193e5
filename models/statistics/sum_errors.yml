models:
  - name: sum_errors
    description: >-
      One row per sum, method and kind of discard, with all that its interval is made of. Under
      partial pooling, further rows have the smoothed rate of each pool, year and kind.
    columns:
      - {name: units, description: The trips or vessels that it rests on.}
      - {name: squares, description: The sum of their squared shifts.}
      - {name: floor, description: The variance that Poisson counts would give it.}
      - {name: correlation, description: Of the shifts of the species' two fates.}
      - {name: one_more, description: What one more catch would add.}
      - {name: unseen, description: What one large catch would add.}
      - {name: dispersion, description: The variance of a catch per unit of it.}
      - {name: gap, description: The estimate by ratio less this one.}
      - {name: bias, description: The part of that gap which chance does not explain.}
      - {name: years_error, description: The root mean square error from other years' rates.}
      - {name: years_below, description: The distance from that alone to the lower bound.}
      - {name: years_above, description: The same to the upper bound.}
      - {name: error, description: 'With below and above, what discard_estimates shows.'}
